import type { Store } from "~/base/db/db";
import { queryTuples } from "~/base/db/sql";

export const RULE_HITS = `GREATEST("log", "middleware", "beacon")`;

export async function ruleUse(store: Store, siteId: number): Promise<Map<string, { hits: number; lastDay: number }>> {
  const sources = `(SELECT "source", SUM(${RULE_HITS}) AS "hits", MAX("day") AS "last" FROM "RuleDay" WHERE "siteId" = $1 GROUP BY "source") AS s`;
  const rows = await queryTuples<[string, number, number]>(store, `"source", "hits", "last"`, sources, siteId);
  return new Map(rows.map(([source, hits, lastDay]) => [source, { hits, lastDay }]));
}
