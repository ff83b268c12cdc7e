import type { RuleDifference } from "~/steps/publish/diff";
import { RuleTarget } from "../paths";
import { Table } from "../sections";
import { RuleOptions } from "./rule-options";

function Badge({ before, after }: Pick<RuleDifference, "before" | "after">) {
  if (!before) return <span className="badge good">added</span>;
  return after ? <span className="badge warn">changed</span> : <span className="badge bad">removed</span>;
}

export function DifferenceTable({ differences }: { differences: RuleDifference[] }) {
  return (
    <Table columns={["Change", "Source", "Target"]}>
      {differences.map(({ key, source, before, after }) => (
        <tr key={key}>
          <td>
            <Badge before={before} after={after} />
          </td>
          <td>
            <code>{source}</code>
          </td>
          <td>
            {before && (
              <p className="muted">
                was <RuleTarget rule={before} />
                <RuleOptions rule={before} />
              </p>
            )}
            {after && <RuleTarget rule={after} />}
            {after && <RuleOptions rule={after} />}
          </td>
        </tr>
      ))}
    </Table>
  );
}
