import type { DayRange } from "~/base/days";
import type { MissState } from "~/engine/clusters/miss-state";
import type { Kind } from "~/engine/paths/classify";
import type { Finding } from "~/engine/paths/finding";
import { VISITORS } from "~/engine/paths/visitor";
import type { DayTotals } from "./day-totals";

export interface IndexedMiss {
  id: number;
  path: string;
  kind: Kind;
  isLive: boolean;
  /** Set for a miss that is in the queue whatever its hits. */
  finding: Finding | null;
  state: MissState;
  lastSeenAt: number;
  isRanked: boolean;
  /** A place in `MissIndex.clusters`. */
  cluster: number;
  target: string | null;
  score: number;
  isNearTie: boolean;
  /** What `days` comes to in all, which answers most ranges without reading it. */
  firstDay: number;
  lastDay: number;
  hits: number;
  people: number;
  /** Triples of day, place in VISITORS, and hits. Flat, because there can be millions. */
  days: number[];
  /** Triples of day, place in `MissIndex.referrers`, and hits. */
  referrers: number[];
}

/** A site's misses in memory, so that any date range, filter and order is answered without a table scan. */
export interface MissIndex {
  misses: IndexedMiss[];
  clusters: string[];
  referrers: string[];
  /** The days that have data; undefined for a site with none. */
  span?: DayRange;
  unranked: number;
  /** Lost visits, which leave out probes: by day, then by place in VISITORS or in `referrers`. */
  lostByVisitor: DayTotals;
  lostByReferrer: DayTotals;
}

export const PERSON = VISITORS.indexOf("person");

/** Calls back with each triple of `days` or `referrers` that falls in the range. */
export function eachCount(
  triples: number[],
  { from, to }: DayRange,
  visit: (place: number, hits: number, day: number) => void,
): void {
  for (let i = 0; i < triples.length; i += 3) {
    const day = triples[i]!;
    if (day >= from && day <= to) visit(triples[i + 1]!, triples[i + 2]!, day);
  }
}

/** The hits in a range, of all visitors or of the one at that place in VISITORS. */
export function hitsIn(miss: IndexedMiss, { from, to }: DayRange, visitor?: number): number {
  if (from > miss.lastDay || to < miss.firstDay) return 0;
  if (from <= miss.firstDay && to >= miss.lastDay) {
    if (visitor === undefined) return miss.hits;
    if (visitor === PERSON) return miss.people;
  }
  const { days } = miss;
  let hits = 0;
  for (let i = 0; i < days.length; i += 3) {
    if (days[i]! >= from && days[i]! <= to && (visitor === undefined || days[i + 1] === visitor)) hits += days[i + 2]!;
  }
  return hits;
}

export const ALL_DAYS: DayRange = { from: -(2 ** 29), to: 2 ** 29 };
