import { useEffect, useRef, useState } from "react";
import type { ClusterSummary } from "~/steps/queue/cards.server";
import type { Totals } from "~/steps/queue/queue.server";
import { type SiteContextValue, useSite } from "../site-context";
import { useKeys } from "../use-keys";
import type { Ticks } from "./batch";
import { ClusterCard } from "./cluster-card";
import { SelectionBar } from "./selection-bar";
import { useSelection } from "./use-selection";

interface Props {
  clusters: ClusterSummary[];
  totals: Totals;
  /** The site's, when the clusters were read. */
  revision: number;
}

/** A cluster as it will be once the server has caught up with the editor; undefined if nothing is left to show. */
function asDecided(
  cluster: ClusterSummary,
  decided: SiteContextValue["decided"],
  revision: number,
): ClusterSummary | undefined {
  const misses = cluster.misses.flatMap((miss) => {
    const { shownAt = 0, leavesOpen } = decided.get(miss.path) ?? {};
    if (shownAt <= revision) return miss;
    return leavesOpen ? { ...miss, suggestions: [], verdict: "none" as const, isRanked: false } : [];
  });
  if (misses.length === 0) return undefined;
  // Whether the paths that it does not show went along is not known yet.
  return misses.length < cluster.misses.length
    ? { ...cluster, misses, pathCount: misses.length, unseenConfident: 0 }
    : { ...cluster, misses };
}

export function ClusterList({ clusters: loaded, totals, revision }: Props) {
  const { canEdit, decided } = useSite();
  const list = useRef<HTMLDivElement>(null);
  const clusters = loaded.flatMap((cluster) => asDecided(cluster, decided, revision) ?? []);
  const order = clusters.map(({ key }) => key);
  const selection = useSelection(order);
  const [ticks, setTicks] = useState<Ticks>({});

  const [cursor, setCursor] = useState({ key: "", place: 0 });
  // The cursor stays with its cluster while the list is ranked anew, and stays in place when the cluster leaves.
  const current = order.includes(cursor.key)
    ? order.indexOf(cursor.key)
    : Math.max(0, Math.min(cursor.place, order.length - 1));
  const currentKey = order[current] ?? "";
  if (currentKey !== cursor.key || current !== cursor.place) setCursor({ key: currentKey, place: current });

  const focus = (place: number): void =>
    list.current?.querySelectorAll<HTMLElement>("article:not([hidden])")[place]?.focus();
  useEffect(() => {
    if (list.current?.querySelector("[hidden]:focus-within")) focus(current);
  });
  useKeys({
    j: () => focus(current + 1),
    k: () => focus(current - 1),
    x: () => canEdit && selection.toggle(currentKey, false),
    X: () => canEdit && selection.toggle(currentKey, true),
    Escape: selection.clear,
    "/": () => document.querySelector<HTMLElement>("[type=search]")?.focus(),
  });

  return (
    <div ref={list} className="queue stack">
      {canEdit && clusters.length > 0 && (
        <SelectionBar clusters={clusters} totals={totals} ticks={ticks} selection={selection} />
      )}
      {clusters.length === 0 && <p className="muted">Loading what is left…</p>}
      {loaded.map((whole) => {
        const { key } = whole;
        const place = order.indexOf(key);
        const cluster = clusters[place] ?? whole;
        return (
          <ClusterCard
            // Ranking may give a cluster another key while its picker is open.
            key={whole.misses[0]?.id}
            cluster={cluster}
            isHidden={place < 0}
            isCurrent={place === current}
            hasKeys={place === current && selection.selected.length === 0}
            ticks={ticks}
            onTick={(name, isTicked) => setTicks({ ...ticks, [name]: isTicked })}
            onFocus={() => setCursor({ key, place })}
            selector={
              canEdit && (
                <input
                  type="checkbox"
                  className="selector"
                  aria-label={`Select ${cluster.pattern?.source ?? cluster.misses[0]?.path}`}
                  title="Hold Shift to select a range"
                  checked={selection.selected.includes(key)}
                  onChange={({ nativeEvent }) =>
                    selection.toggle(key, nativeEvent instanceof MouseEvent && nativeEvent.shiftKey)
                  }
                />
              )
            }
          />
        );
      })}
    </div>
  );
}
