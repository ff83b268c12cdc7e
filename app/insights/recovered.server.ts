import type { Store } from "~/db/db";
import { queryTuples } from "~/db/sql";
import type { DayRange } from "~/runtime/days";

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

export async function lastRuleDay(store: Store, siteId: number): Promise<number | undefined> {
  return (await store.ruleDay.aggregate({ where: { siteId }, _max: { day: true } }))._max.day ?? undefined;
}
