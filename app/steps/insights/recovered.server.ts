import { dayOf, type DayRange } from "~/base/days";
import type { Store } from "~/base/db/db";
import { queryTuples } from "~/base/db/sql";
import { RULE_HITS } from "~/steps/audit/rule-use.server";

const NEARBY_DAYS = 14;

/** Visits that a redirect saved, by day. A 410 saves none. */
export async function recoveredByDay(
  store: Store,
  siteId: number,
  { from, to }: DayRange,
): Promise<Map<number, number>> {
  const days = `(SELECT "day", SUM(${RULE_HITS}) AS "hits" FROM "RuleDay" WHERE "siteId" = $1 AND "day" BETWEEN $2 AND $3
    AND "source" NOT IN (SELECT "source" FROM "Rule" WHERE "siteId" = $1 AND "status" = 410) GROUP BY "day") AS d`;
  return new Map(await queryTuples<[number, number]>(store, `"day", "hits"`, days, siteId, from, to));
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
