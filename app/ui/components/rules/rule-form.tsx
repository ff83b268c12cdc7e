import { type FormEvent, useState } from "react";
import { MAX_NOTE_LENGTH, type StoredRule } from "~/steps/rules/stored-rule";
import { CheckField, fieldsOf, PathField, SelectField, TextField } from "../fields";
import { useSite } from "../site-context";

const STATUSES = {
  301: "301 permanent",
  302: "302 temporary",
  307: "307 temporary, same method",
  308: "308 permanent, same method",
  410: "410 gone",
};

/** A moment as a `datetime-local` field holds it: in the editor's time zone, to the minute. */
const inField = (time?: number): string =>
  time ? new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16) : "";

/** A field that was left alone keeps its seconds. */
const fromField = (text: string, before?: number): number | undefined =>
  text === inField(before) ? before : text ? new Date(text).getTime() : undefined;

/** Adds a rule, or edits the one given. */
export function RuleForm({ rule, onClose }: { rule?: StoredRule; onClose: () => void }) {
  const { change, isChanging } = useSite();
  // The version that the editor began from. A newer one arriving must not hide a conflict.
  const [seen] = useState(rule && { id: rule.id, version: rule.version });
  const [status, setStatus] = useState<number>(rule?.status ?? 301);
  const [hasEnd, setHasEnd] = useState(Boolean(rule?.until));
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;

  function save(event: FormEvent<HTMLFormElement>): void {
    const field = fieldsOf(event);
    const edited = {
      source: field("source"),
      target: field("target") || null,
      status,
      note: field("note"),
      ignoreCase: Boolean(field("ignoreCase")),
      dropsQuery: Boolean(field("dropsQuery")),
      from: fromField(field("from"), rule?.from),
      until: fromField(field("until"), rule?.until),
    };
    change(seen ? { intent: "update-rule", seen, rule: edited } : { intent: "add-rule", rule: edited }, {
      onDone: onClose,
    });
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
        <TextField label={`Starts (${zone})`} name="from" type="datetime-local" defaultValue={inField(rule?.from)} />
        <TextField
          label={`Ends (${zone})`}
          name="until"
          type="datetime-local"
          defaultValue={inField(rule?.until)}
          onChange={(event) => setHasEnd(event.target.value !== "")}
        />
        <div>
          <CheckField label="Match the path in any letter case" name="ignoreCase" defaultChecked={rule?.ignoreCase} />
          <CheckField
            label="Drop the visitor's query"
            name="dropsQuery"
            defaultChecked={rule?.dropsQuery}
            disabled={status === 410}
          />
        </div>
      </div>
      {hasEnd && (status === 301 || status === 308) && (
        <p className="notice warn">A browser may go on following a {status} after the rule ends. A 302 ends on time.</p>
      )}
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
        <code>/blog/:slug</code>. For digits only, <code>{"/post-{#id}.html"}</code> → <code>/posts/:id</code>. For a
        query value, <code>/store?id=:id</code> → <code>/products/:id</code>. <code>**</code> is a star that may not be
        empty. With no start or end, a rule always holds.
      </p>
    </form>
  );
}
