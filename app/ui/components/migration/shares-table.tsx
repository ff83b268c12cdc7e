import { formatNumber, percent } from "~/base/words";
import type { Shares } from "~/steps/migration/progress.server";
import { Table } from "../sections";

const NAMES: Record<keyof Shares, string> = {
  kept: "Kept",
  redirected: "Redirected",
  gone: "Marked gone",
  undecided: "Undecided",
};

export function SharesTable({ shares }: { shares: Shares }) {
  const totalOf = (unit: "pages" | "visits"): number =>
    Object.values(shares).reduce((sum, share) => sum + share[unit], 0);
  const units = totalOf("visits") > 0 ? (["pages", "visits"] as const) : (["pages"] as const);
  return (
    <>
      <progress aria-label="Old pages that are settled" value={1 - shares.undecided.pages / (totalOf("pages") || 1)} />
      <Table
        columns={[
          { unseen: "Outcome" },
          ...units.map((unit) => ({ number: unit === "pages" ? "Old pages" : "Their visits" })),
        ]}
      >
        {(Object.keys(NAMES) as (keyof Shares)[]).map((name) => (
          <tr key={name}>
            <td>{NAMES[name]}</td>
            {units.map((unit) => (
              <td key={unit} className="number">
                {percent(shares[name][unit] / (totalOf(unit) || 1))}{" "}
                <span className="muted small">({formatNumber(shares[name][unit])})</span>
              </td>
            ))}
          </tr>
        ))}
      </Table>
      {units.length === 1 && (
        <p className="muted small">Import an access log and read the sites again to weigh the pages by their visits.</p>
      )}
    </>
  );
}
