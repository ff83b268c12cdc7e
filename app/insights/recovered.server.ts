import type { Store } from "~/db/db";
import { queryTuples } from "~/db/sql";
import { dayOf, type DayRange } from "~/runtime/days";

const NEARBY_DAYS = 14;
const HITS = `GREATEST("log", "middleware", "beacon")`;

/** Visits that a redirect saved, by day. A 410 saves none. */
export async function recoveredByDay(
  store: Store,
  siteId: number,
  { from, to }: DayRange,
): Promise<Map<number, number>> {
  const days = `(SELECT "day", SUM(${HITS}) AS "hits" FROM "RuleDay" WHERE "siteId" = $1 AND "day" BETWEEN $2 AND $3
    AND "source" NOT IN (SELECT "source" FROM "Rule" WHERE "siteId" = $1 AND "status" = 410) GROUP BY "day") AS d`;
  return new Map(await queryTuples<[number, number]>(store, `"day", "hits"`, days, siteId, from, to));
}

export async function ruleUse(store: Store, siteId: number): Promise<Map<string, { hits: number; lastDay: number }>> {
  const sources = `(SELECT "source", SUM(${HITS}) AS "hits", MAX("day") AS "last" FROM "RuleDay" WHERE "siteId" = $1 GROUP BY "source") AS s`;
  const rows = await queryTuples<[string, number, number]>(store, `"source", "hits", "last"`, sources, siteId);
  return new Map(rows.map(([source, hits, lastDay]) => [source, { hits, lastDay }]));
}

/** The days with misses, stretched to the last rule hit or publish so that those show too. */
export async function activeSpan(store: Store, siteId: number, missSpan: DayRange): Promise<DayRange> {
  const { day } = (await store.ruleDay.aggregate({ where: { siteId }, _max: { day: true } }))._max;
  const { publishedAt } = (await store.publishedTable.aggregate({ where: { siteId }, _max: { publishedAt: true } }))
    ._max;
  // Publishing long after an old log must not pull the dates away from the data.
  const later = [day ?? 0, dayOf(publishedAt?.getTime() ?? 0)].filter((last) => last <= missSpan.to + NEARBY_DAYS);
  return { from: missSpan.from, to: Math.max(missSpan.to, ...later) };
}
