import { useLocation } from "@remix-run/react";
import { counted, formatNumber } from "~/base/words";
import type { CardMiss, ClusterSummary } from "~/steps/queue/cards.server";
import type { Totals } from "~/steps/queue/queue.server";
import { type Batch, batchOf, type Ticks, withQuery } from "./batch";
import { DecisionButtons } from "./decision-buttons";
import { useDecisions } from "./use-decisions";
import type { useSelection } from "./use-selection";

const KEYS = {
  j: "next",
  k: "previous",
  x: "select",
  a: "approve",
  e: "edit",
  r: "wrong page",
  g: "gone",
  i: "ignore",
  u: "undo",
};

interface Props {
  clusters: ClusterSummary[];
  totals: Totals;
  ticks: Ticks;
  selection: ReturnType<typeof useSelection>;
}

const matching = (query: string, unseenCount: number, onScreen: CardMiss[]): Batch => ({
  misses: [],
  unseen: [{ query, except: [] }],
  unseenCount,
  paths: onScreen.map(({ path }) => path),
});

export function SelectionBar({ clusters, totals, ticks, selection }: Props) {
  const { search } = useLocation();
  const { selected, isAll, clear } = selection;
  const query = new URLSearchParams(search);
  const misses = clusters.flatMap(({ misses }) => misses);
  const cards = clusters.filter(({ key }) => selected.includes(key));
  const batch = isAll ? matching(search, totals.pathCount, misses) : batchOf(cards, ticks, search);
  const decisions = useDecisions(batch, clear);
  // Unread, only the confident ones are approved, unless the filter asks for the others.
  const onlyConfident = isAll && query.get("verdict") !== "weak";
  const sure = misses.filter(({ verdict }) => verdict === "confident");
  const { approve, fixCount } = useDecisions(
    onlyConfident ? matching(withQuery(search, { verdict: "confident" }), totals.confident.count, sure) : batch,
    clear,
  );
  const isPageSelected = selected.length === clusters.length;
  const isOpenView = (query.get("state") ?? "open") === "open";

  return (
    <section className={`selection-bar stack tight ${selected.length > 0 ? "active" : ""}`} aria-label="Selection">
      <div className="row small">
        <label className="check">
          <input type="checkbox" checked={isPageSelected} onChange={isPageSelected ? clear : selection.selectPage} />
          {selected.length === 0
            ? "Select this page"
            : `${counted(batch.misses.length + batch.unseenCount, "path")} selected`}
        </label>
        <span className="actions">
          {!isAll && isOpenView && totals.pathCount > 1 && (
            <button className="plain" onClick={selection.selectAll}>
              Select all {formatNumber(totals.pathCount)} that match
            </button>
          )}
          {selected.length > 0 && (
            <button className="plain" onClick={clear}>
              Clear
            </button>
          )}
        </span>
        <span className="keys muted">
          {Object.entries(KEYS).map(([key, name]) => (
            <span key={key}>
              <kbd>{key}</kbd> {name}
            </span>
          ))}
        </span>
      </div>
      {selected.length > 0 && (
        <DecisionButtons
          decisions={{ ...decisions, approve, fixCount }}
          approves={onlyConfident ? " confident" : ""}
          lead={cards[0]?.misses[0]}
          hasKeys
        />
      )}
    </section>
  );
}
