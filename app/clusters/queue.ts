import { normalizePath } from "~client/path";
import { VISITORS } from "~/paths/visitor";
import type { DayRange } from "~/runtime/days";
import { eachCount, hitsIn, type IndexedMiss, PERSON } from "./indexed-miss";
import type { QueueFilter } from "./queue-filter";
import type { SiteView } from "./site-view.server";
import { addValues, valueOf } from "./value";

export interface QueuedMiss {
  miss: IndexedMiss;
  hits: number;
  people: number;
}

export interface QueuedCluster {
  key: string;
  /** The most valuable first. */
  members: QueuedMiss[];
}

export interface Queue {
  clusterCount: number;
  pathCount: number;
  hits: number;
  /** The clusters at these places in the order. */
  slice(start: number, end?: number): QueuedCluster[];
}

/** Tests a miss against everything in the filter but the dates. */
export function missFilter(
  view: SiteView,
  filter: Partial<QueueFilter>,
  range: DayRange,
): (miss: IndexedMiss) => boolean {
  const { state = "open", kind, verdict, visitor, source, cluster } = filter;
  const words = (filter.q ?? "").split(/\s+/).filter(Boolean);
  const wanted = words.map((word) => normalizePath(word.replace(/^https?:\/\/[^/]*/i, "")).toLowerCase());
  const hasWords = ({ path, target }: IndexedMiss): boolean => {
    const text = `${path} ${target ?? ""}`.toLowerCase();
    return wanted.every((word) => text.includes(word));
  };
  const isFromSource = (miss: IndexedMiss): boolean => {
    let isFound = false;
    eachCount(miss.referrers, range, (place) => (isFound ||= view.referrerAt(place).kind === source));
    return isFound;
  };
  return (miss) =>
    (state === "all" || miss.state === state) &&
    (kind ? kind === "all" || miss.kind === kind : miss.kind !== "probe") &&
    (!cluster || view.clusters[miss.cluster] === cluster) &&
    (!verdict || view.verdictOf(miss) === verdict) &&
    (!visitor || hitsIn(miss, range, VISITORS.indexOf(visitor)) > 0) &&
    (!source || isFromSource(miss)) &&
    (wanted.length === 0 || hasWords(miss));
}

/** How each order folds a miss into its cluster's rank. */
const RANKS: Record<QueueFilter["sort"], (rank: number, miss: IndexedMiss, people: number, hits: number) => number> = {
  value: (rank, miss, people, hits) => addValues(rank, valueOf(miss.kind, people, hits)),
  hits: (rank, _miss, _people, hits) => rank + hits,
  score: (rank, miss) => Math.max(rank, miss.score),
  recent: (rank, miss) => Math.max(rank, miss.lastSeenAt),
};

const byValue = (a: QueuedMiss, b: QueuedMiss): number =>
  valueOf(b.miss.kind, b.people, b.hits) - valueOf(a.miss.kind, a.people, a.hits) ||
  b.miss.score - a.miss.score ||
  a.miss.id - b.miss.id;

/** Ranks clusters in typed arrays, and builds objects only for the ones that are asked for. */
export function buildQueue(view: SiteView, filter: Partial<QueueFilter>, range: DayRange): Queue {
  const isWanted = missFilter(view, filter, range);
  const fold = RANKS[filter.sort ?? "value"];
  const ranks = new Float64Array(view.clusters.length).fill(-1);
  const scores = new Float64Array(view.clusters.length);
  const matching: IndexedMiss[] = [];
  const order: number[] = [];
  let total = 0;
  for (const miss of view.misses) {
    const hits = isWanted(miss) ? hitsIn(miss, range) : 0;
    if (hits === 0) continue;
    const { cluster } = miss;
    if (ranks[cluster]! < 0) order.push(cluster);
    ranks[cluster] = fold(Math.max(ranks[cluster]!, 0), miss, hitsIn(miss, range, PERSON), hits);
    scores[cluster] = Math.max(scores[cluster]!, miss.score);
    matching.push(miss);
    total += hits;
  }
  const compare = (a: number, b: number): number => ranks[b]! - ranks[a]! || scores[b]! - scores[a]! || a - b;

  function slice(start: number, end = order.length): QueuedCluster[] {
    // Sorting plain numbers is far quicker than sorting with a comparison, so that finds the cut-off first.
    const lowest =
      Float64Array.from(order, (cluster) => ranks[cluster]!)
        .sort()
        .at(-Math.min(end, order.length)) ?? 0;
    const chosen = order
      .filter((cluster) => ranks[cluster]! >= lowest)
      .sort(compare)
      .slice(start, end);
    const clusters = new Map(
      chosen.map((place) => [place, { key: view.clusters[place]!, members: [] as QueuedMiss[] }]),
    );
    for (const miss of matching) {
      clusters
        .get(miss.cluster)
        ?.members.push({ miss, hits: hitsIn(miss, range), people: hitsIn(miss, range, PERSON) });
    }
    for (const { members } of clusters.values()) members.sort(byValue);
    return [...clusters.values()];
  }
  return { clusterCount: order.length, pathCount: matching.length, hits: total, slice };
}

/** The open misses that are confident, with their hits. */
export function confidentFixes(
  view: SiteView,
  filter: Partial<QueueFilter>,
  range: DayRange,
): { miss: IndexedMiss; hits: number }[] {
  const isWanted = missFilter(view, { ...filter, state: "open", verdict: "confident" }, range);
  return view.misses
    .filter(isWanted)
    .map((miss) => ({ miss, hits: hitsIn(miss, range) }))
    .filter(({ hits }) => hits > 0);
}
