import type { FormEvent } from "react";
import { counted, formatNumber } from "~/base/words";
import type { RulesPreview } from "~/ui/requests/upload-rules.server";
import { fieldsOf, SelectField } from "../fields";
import { Arrow, RuleTarget } from "../paths";
import type { Resend } from "./send-file";

function ColumnForm({ preview: { columns = [], chosen, added }, resend }: { preview: RulesPreview; resend: Resend }) {
  const options = Object.fromEntries(columns.map((name) => [name, name]));

  function map(event: FormEvent<HTMLFormElement>): void {
    const field = fieldsOf(event);
    resend({ as: "rules", source: field("source"), target: field("target"), status: field("status") });
  }

  return (
    <details open={added === 0}>
      <summary>Choose the columns</summary>
      <form className="row bottom" onSubmit={map}>
        <SelectField label="Source column" name="source" options={options} defaultValue={chosen.source} />
        <SelectField label="Target column" name="target" options={options} defaultValue={chosen.target ?? columns[1]} />
        <SelectField
          label="Status column"
          name="status"
          options={{ "": "None", ...options }}
          defaultValue={chosen.status ?? ""}
        />
        <button>Preview again</button>
      </form>
    </details>
  );
}

export function RulePreview({ preview, resend }: { preview: RulesPreview; resend: Resend }) {
  const { format, added, unchanged, rules, rejected, rejectedCount, columns, chosen } = preview;
  return (
    <div className="stack">
      <p className="notice">
        <span className="grow">
          Read as {format}: {counted(added, "new rule")}, {formatNumber(unchanged)} already there,{" "}
          {counted(rejectedCount, "line")} that cannot be taken. Nothing is imported yet.
        </span>
        {added > 0 && (
          <button className="primary" onClick={() => resend({ ...chosen, as: "rules", apply: "yes" })}>
            Import {counted(added, "rule")}
          </button>
        )}
      </p>
      {columns && <ColumnForm preview={preview} resend={resend} />}
      <ul className="lines">
        {rules.map((rule) => (
          <li key={rule.source}>
            <code>{rule.source}</code> <Arrow />
            <RuleTarget rule={rule} />
          </li>
        ))}
        {added > rules.length && <li className="muted">And {formatNumber(added - rules.length)} more.</li>}
        {rejected.map(({ line, reason }, i) => (
          <li key={i}>
            <span className="badge bad">line {line}</span> {reason}
          </li>
        ))}
        {rejectedCount > rejected.length && (
          <li className="muted">
            <code>pathmend rules import --dry-run</code> lists the other {formatNumber(rejectedCount - rejected.length)}
            .
          </li>
        )}
      </ul>
    </div>
  );
}
