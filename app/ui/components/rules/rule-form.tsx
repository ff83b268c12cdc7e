import { type FormEvent, useState } from "react";
import { MAX_NOTE_LENGTH, type StoredRule } from "~/steps/rules/stored-rule";
import { fieldsOf, PathField, SelectField, TextField } from "../fields";
import { useSite } from "../site-context";

const STATUSES = {
  301: "301 permanent",
  302: "302 temporary",
  307: "307 temporary, same method",
  308: "308 permanent, same method",
  410: "410 gone",
};

/** Adds a rule, or edits the one given. */
export function RuleForm({ rule, onClose }: { rule?: StoredRule; onClose: () => void }) {
  const { change, isChanging } = useSite();
  // The version that the editor began from. A newer one arriving must not hide a conflict.
  const [seen] = useState(rule && { id: rule.id, version: rule.version });
  const [status, setStatus] = useState<number>(rule?.status ?? 301);

  function save(event: FormEvent<HTMLFormElement>): void {
    const field = fieldsOf(event);
    const edited = { source: field("source"), target: field("target") || null, status, note: field("note") };
    change(seen ? { intent: "update-rule", seen, rule: edited } : { intent: "add-rule", rule: edited }, onClose);
  }

  return (
    <form className="stack" onSubmit={save} aria-label={rule ? "Edit the rule" : "New rule"}>
      <div className="row bottom">
        <PathField
          label="Source"
          name="source"
          defaultValue={rule?.source}
          placeholder="/old-page"
          required
          autoFocus
        />
        <PathField
          label="Target"
          name="target"
          defaultValue={rule?.target ?? ""}
          placeholder="/new-page"
          required
          disabled={status === 410}
        />
        <SelectField
          label="Status"
          options={STATUSES}
          value={status}
          onChange={(event) => setStatus(Number(event.target.value))}
        />
      </div>
      <div className="row bottom">
        <TextField label="Note" name="note" defaultValue={rule?.note} maxLength={MAX_NOTE_LENGTH} grows />
        <button className="primary" disabled={isChanging}>
          Save the rule
        </button>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      </div>
      <p className="muted small">
        A source can be a pattern: <code>/docs/v1/*</code> → <code>/guides/*</code>, or <code>/blog/:year/:slug</code> →{" "}
        <code>/blog/:slug</code>.
      </p>
    </form>
  );
}
