import { normalizePath } from "~client/path";
import type { DayRange } from "~/base/days";
import { escapeRegex } from "~/base/escape-regex";
import { VISITORS } from "~/engine/paths/visitor";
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
  /** The open misses among them that are confident. */
  confident: { count: number; hits: number };
  /** The clusters at these places in the order. */
  slice(start: number, end?: number): QueuedCluster[];
}

/** Tests a miss against everything in the filter but the dates. */
function missFilter(view: SiteView, filter: Partial<QueueFilter>, range: DayRange): (miss: IndexedMiss) => boolean {
  const { state = "open", kind, verdict, visitor, source, cluster } = filter;
  const words = (filter.q ?? "").split(/\s+/).filter(Boolean);
  const wanted = words
    .map((word) => normalizePath(word.replace(/^https?:\/\/[^/]*/i, "")))
    .map((word) => new RegExp(escapeRegex(word), "i"));
  const hasWords = ({ path, target }: IndexedMiss): boolean =>
    wanted.every((word) => word.test(path) || (target !== null && word.test(target)));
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

/** The first `count` of `order`. Sorting plain numbers is far quicker than comparing, so that finds the cut-off first. */
function highest(order: number[], ranks: Float64Array, scores: Float64Array, count: number): number[] {
  const sorted = new Float64Array(order.length);
  order.forEach((cluster, i) => (sorted[i] = ranks[cluster]!));
  const lowest = sorted.sort().at(-Math.min(count, order.length)) ?? 0;
  return order
    .filter((cluster) => ranks[cluster]! >= lowest)
    .sort((a, b) => ranks[b]! - ranks[a]! || scores[b]! - scores[a]! || a - b)
    .slice(0, count);
}

/** One pass ranks the clusters in typed arrays. Objects are built only for the clusters that are asked for. */
export function buildQueue(view: SiteView, filter: Partial<QueueFilter>, range: DayRange): Queue {
  const { misses, clusters } = view;
  const isWanted = missFilter(view, filter, range);
  const fold = RANKS[filter.sort ?? "value"];
  const [ranks, scores] = [new Float64Array(clusters.length), new Float64Array(clusters.length)];
  // Each cluster's misses, as a linked list of places in `misses`.
  const [firstOf, nextOf] = [new Int32Array(clusters.length).fill(-1), new Int32Array(misses.length)];
  const order: number[] = [];
  const totals = { pathCount: 0, hits: 0, confident: { count: 0, hits: 0 } };

  for (let place = 0; place < misses.length; place++) {
    const miss = misses[place]!;
    if (!isWanted(miss)) continue;
    const hits = hitsIn(miss, range);
    if (hits === 0 && !miss.finding) continue;
    const { cluster } = miss;
    if (firstOf[cluster] === -1) order.push(cluster);
    nextOf[place] = firstOf[cluster]!;
    firstOf[cluster] = place;
    ranks[cluster] = fold(ranks[cluster]!, miss, hitsIn(miss, range, PERSON), hits);
    scores[cluster] = Math.max(scores[cluster]!, miss.score);
    totals.pathCount++;
    totals.hits += hits;
    if (miss.state !== "open" || view.verdictOf(miss) !== "confident") continue;
    totals.confident.count++;
    totals.confident.hits += hits;
  }

  function clusterAt(cluster: number): QueuedCluster {
    const members: QueuedMiss[] = [];
    for (let place = firstOf[cluster]!; place !== -1; place = nextOf[place]!) {
      const miss = misses[place]!;
      members.push({ miss, hits: hitsIn(miss, range), people: hitsIn(miss, range, PERSON) });
    }
    return { key: clusters[cluster]!, members: members.sort(byValue) };
  }
  const slice = (start: number, end = order.length) => highest(order, ranks, scores, end).slice(start).map(clusterAt);
  return { ...totals, clusterCount: order.length, slice };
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
    .filter(({ miss, hits }) => hits > 0 || miss.finding);
}
