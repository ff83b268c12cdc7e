import { type FormEvent, useState } from "react";
import type { Settings } from "~/steps/sites/settings";
import { CheckField, fieldsOf, SelectField, TextField } from "../fields";
import { Card } from "../sections";
import { useSite } from "../site-context";

type EditDistance = Settings["editDistance"];

export const STRATEGY_NAMES: Record<Settings["strategy"], string> = {
  learned: "Learned ranker",
  "edit-distance": "Edit distance",
};
const LIMIT_TYPES: Record<EditDistance["thresholdType"], string> = {
  similarity: "Least similarity (0 to 1)",
  "edit-distance": "Most edits",
};
const RETURN_TYPES: Record<EditDistance["returnType"], string> = {
  "all-sorted": "All, sorted",
  "all-closest": "All the closest",
  "first-closest": "The first closest",
  "first-match": "The first within the limit",
};

export function StrategyCard({ settings }: { settings: Settings }) {
  const { change, canEdit, isChanging } = useSite();
  const [strategy, setStrategy] = useState(settings.strategy);
  const saved = settings.editDistance;

  function save(event: FormEvent<HTMLFormElement>): void {
    const field = fieldsOf(event);
    const editDistance: EditDistance = {
      thresholdType: field("thresholdType") as EditDistance["thresholdType"],
      threshold: Number(field("threshold")),
      returnType: field("returnType") as EditDistance["returnType"],
      caseSensitive: field("caseSensitive") !== "",
      deburr: field("deburr") !== "",
      trimSpaces: field("trimSpaces") !== "",
    };
    change({ intent: "tune", settings: strategy === "learned" ? { strategy } : { strategy, editDistance } });
  }

  const hint =
    strategy === "learned"
      ? "Its score is the probability that the page is right."
      : "Its score is likeness, not a probability: a high one can be wrong.";
  return (
    <Card title="Strategy">
      <form className="stack" onSubmit={save}>
        <SelectField
          label="Rank pages by"
          hint={hint}
          options={STRATEGY_NAMES}
          value={strategy}
          onChange={(event) => setStrategy(event.target.value as Settings["strategy"])}
        />
        {strategy === "edit-distance" && (
          <>
            <div className="row bottom">
              <SelectField
                label="Kind of limit"
                name="thresholdType"
                options={LIMIT_TYPES}
                defaultValue={saved.thresholdType}
                grows
              />
              <TextField
                label="Limit"
                name="threshold"
                type="number"
                min={0}
                step="any"
                defaultValue={saved.threshold}
                required
                grows
              />
            </div>
            <SelectField
              label="Matches to list"
              name="returnType"
              options={RETURN_TYPES}
              defaultValue={saved.returnType}
            />
            <CheckField label="Letter case matters" name="caseSensitive" defaultChecked={saved.caseSensitive} />
            <CheckField label="Ignore accents" name="deburr" defaultChecked={saved.deburr} />
            <CheckField label="Ignore stray spaces" name="trimSpaces" defaultChecked={saved.trimSpaces} />
          </>
        )}
        {canEdit && (
          <div>
            <button disabled={isChanging}>Save the strategy</button>
          </div>
        )}
      </form>
    </Card>
  );
}
