import type { FormEvent } from "react";
import type { Settings } from "~/steps/sites/settings";
import { CheckField, fieldsOf, TextField } from "../fields";
import { Card } from "../sections";
import { useSite } from "../site-context";

const OFFERED_PERCENT = 98;

export function AutoApprovalCard({ settings: { autoApproveAbove, strategy } }: { settings: Settings }) {
  const { change, canEdit, isChanging } = useSite();

  function save(event: FormEvent<HTMLFormElement>): void {
    const field = fieldsOf(event);
    change({ intent: "tune", settings: { autoApproveAbove: field("isOn") ? Number(field("percent")) / 100 : null } });
  }

  return (
    <Card
      title="Auto-approval"
      about="Its rules are marked, are 302 until a person confirms them, and still wait for a publish. A miss seen only by beacons, which anyone can forge, never gets one."
    >
      <form className="stack" onSubmit={save}>
        {strategy !== "learned" && <p className="notice warn">It rests while the strategy is edit distance.</p>}
        <CheckField
          label="Approve the surest suggestions automatically"
          name="isOn"
          defaultChecked={autoApproveAbove !== null}
        />
        <div className="row bottom">
          <TextField
            label="Least score, in percent"
            name="percent"
            type="number"
            min={50}
            max={100}
            defaultValue={autoApproveAbove === null ? OFFERED_PERCENT : Math.round(autoApproveAbove * 100)}
            required
            grows
          />
          {canEdit && <button disabled={isChanging}>Save auto-approval</button>}
        </div>
      </form>
    </Card>
  );
}
