import { DAY_MS, dayOf, type DayRange } from "~/base/days";
import type { Store } from "~/base/db/db";
import { VISITORS } from "~/engine/paths/visitor";
import { eachCount, type IndexedMiss } from "~/steps/queue/indexed-miss";
import type { SiteView } from "~/steps/queue/site-view.server";
import { type Counts, noCounts } from "./counts";
import { recoveredByDay } from "./recovered.server";

const MAX_BARS = 120;

export interface TrendPoint extends Counts {
  /** The first day of the bar. */
  day: number;
  publishes: number[];
}

/** A bar for each day, or for several days when the range is long. */
function emptyTrend({ from, to }: DayRange): {
  points: TrendPoint[];
  daysPerBar: number;
  at: (day: number) => TrendPoint;
} {
  const daysPerBar = Math.ceil((to - from + 1) / MAX_BARS);
  const length = Math.ceil((to - from + 1) / daysPerBar);
  const points = Array.from({ length }, (_, i): TrendPoint => ({
    day: from + i * daysPerBar,
    ...noCounts(),
    publishes: [],
  }));
  return { points, daysPerBar, at: (day) => points[Math.floor((day - from) / daysPerBar)]! };
}

/** Lost visits are requests for missing pages and assets. Probes were never visits. */
export async function trendOf(store: Store, view: SiteView, range: DayRange) {
  const days = range.to - range.from + 1;
  const both = { from: range.from - days, to: range.to };
  const { points, daysPerBar, at } = emptyTrend(range);
  const [total, before] = [noCounts(), noCounts()];
  const count = (day: number, name: keyof Counts, hits: number): void => {
    for (const counts of day < range.from ? [before] : [total, at(day)]) counts[name] += hits;
  };
  view.lostByVisitor.each(both, (place, hits, day) => count(day, VISITORS[place]!, hits));
  for (const [day, hits] of await recoveredByDay(store, view.site.id, both)) count(day, "recovered", hits);

  const publishedAt = { gte: new Date(range.from * DAY_MS), lt: new Date((range.to + 1) * DAY_MS) };
  const tables = await store.publishedTable.findMany({
    where: { siteId: view.site.id, publishedAt },
    select: { version: true, publishedAt: true },
  });
  for (const table of tables) at(dayOf(table.publishedAt.getTime())).publishes.push(table.version);
  return { points, daysPerBar, total, before: view.span && view.span.from < range.from ? before : null };
}

export function trendOfMiss(miss: IndexedMiss, range: DayRange) {
  const { points, daysPerBar, at } = emptyTrend(range);
  eachCount(miss.days, range, (place, hits, day) => (at(day)[VISITORS[place]!] += hits));
  return { points, daysPerBar };
}

/** The hosts that sent the most lost visits. */
export function topReferringHosts(view: SiteView, range: DayRange, limit: number) {
  const byPlace = new Float64Array(view.referrers.length);
  view.lostByReferrer.each(range, (place, hits) => (byPlace[place]! += hits));
  const hosts = new Map<string, { host: string; kind: ReturnType<SiteView["referrerAt"]>["kind"]; hits: number }>();
  byPlace.forEach((hits, place) => {
    if (hits === 0) return;
    const { host, kind } = view.referrerAt(place);
    hosts.set(host, { host, kind, hits: hits + (hosts.get(host)?.hits ?? 0) });
  });
  return [...hosts.values()].sort((a, b) => b.hits - a.hits).slice(0, limit);
}
