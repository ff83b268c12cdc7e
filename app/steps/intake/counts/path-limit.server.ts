import type { Store } from "~/base/db/db";
import { execute, query, queryTuples, selectInput } from "~/base/db/sql";
import { counted, formatNumber } from "~/base/words";
import { markPurged } from "~/steps/sites/lock.server";
import { dropCounts } from "./totals.server";

/** Probes, and paths that only bots asked for, may take this much of a site's limit. */
const UNWANTED_SHARE = 0.1;
/** Going below the limit leaves room for new paths to gather weight before the next round. */
const SHARE_AFTER_EVICTION = 0.9;

/** Among paths of the same weight the newest go first, so a flood pushes out its own. */
async function evict(tx: Store, siteId: number, isWanted: boolean, limit: number): Promise<number> {
  const group = `"Miss" WHERE "siteId" = $1 AND "isWanted" = $2`;
  const [row] = await query<{ count: number }>(tx, `SELECT COUNT(*) AS "count" FROM ${group}`, siteId, isWanted);
  if (!row || row.count <= limit) return 0;
  const excess = row.count - Math.ceil(limit * SHARE_AFTER_EVICTION);
  const lightest = `SELECT "id" FROM ${group} ORDER BY "weight", "id" DESC LIMIT $3`;
  const ids = JSON.stringify(await queryTuples(tx, `"id"`, `(${lightest}) AS lightest`, siteId, isWanted, excess));
  const given = `(${selectInput({ id: "INTEGER" })})`;
  await dropCounts(tx, siteId, () => `"missId" IN ${given}`, [ids]);
  await execute(tx, `DELETE FROM "Miss" WHERE "id" IN ${given}`, ids);
  return excess;
}

/** Keeps a site within its limit of distinct paths. Gives the number that it dropped. */
export async function enforcePathLimit(tx: Store, siteId: number, maxPaths: number): Promise<number> {
  const maxUnwanted = Math.floor(maxPaths * UNWANTED_SHARE);
  const evicted =
    (await evict(tx, siteId, false, maxUnwanted)) + (await evict(tx, siteId, true, maxPaths - maxUnwanted));
  if (evicted > 0) await markPurged(tx, siteId);
  return evicted;
}

export const limitWarning = (host: string, evicted: number, maxPaths: number): string =>
  `${host} is at its limit of distinct paths, so the ${counted(evicted, "path")} least asked for had to go. ` +
  `The limit is PATHMEND_MAX_PATHS (${formatNumber(maxPaths)}), of which a tenth is for probes and paths that only bots ask for.`;
