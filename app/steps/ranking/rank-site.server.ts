import type { Db, Store } from "~/base/db/db";
import { execute, executeForRows, query, selectInput } from "~/base/db/sql";
import { parseSuggestions } from "~/engine/clusters/stored-advice";
import { locationOf, verdictOf } from "~/engine/suggest/verdict";
import { autoApprove } from "~/steps/queue/auto-approval.server";
import { judgeOf } from "~/steps/queue/judge.server";
import { eachBatch } from "~/steps/queue/misses.server";
import { openQueue, type Queue } from "~/steps/queue/queue.server";
import { isBehind } from "~/steps/queue/stored/catch-up.server";
import { loadProgress } from "~/steps/queue/stored/progress.server";
import type { Site } from "~/steps/sites/site";
import { siteById } from "~/steps/sites/sites.server";
import { isAutoApproving } from "./inputs.server";
import { regroup } from "./patterns.server";
import { needsPlan, plan } from "./plan.server";
import { loadRankings } from "./rankings.server";
import { rerank } from "./rerank.server";
import { loadState, RANKED_WHOLE } from "./state.server";

const MISSES_PER_STEP = 1000;
/** On a large site, patterns are mined again once this share of the open misses has another best page. */
const REGROUP_SHARE = 0.02;

const NEW = `SELECT "missId" FROM "QueueEntry" WHERE "siteId" = $1 AND NOT "isRanked"
  ORDER BY "worth" DESC, "missId" LIMIT ${MISSES_PER_STEP}`;
const DONE = `DELETE FROM "RankingDue" WHERE "siteId" = $2
  AND ("worth", "missId") IN (${selectInput({ worth: "DOUBLE PRECISION", id: "INTEGER" })})`;

const dueMisses = (store: Store, siteId: number, limit: number) =>
  query<{ worth: number; missId: number }>(
    store,
    `SELECT "worth", "missId" FROM "RankingDue" WHERE "siteId" = $1 ORDER BY "worth" DESC, "missId" DESC LIMIT ${limit}`,
    siteId,
  );

/** Ranks the most valuable of the new misses and of those that are due. Says whether there were any. */
async function rankSome({ db, site }: Queue): Promise<boolean> {
  const due = await dueMisses(db.read, site.id, MISSES_PER_STEP);
  const ids = [...due, ...(await query<{ missId: number }>(db.read, NEW, site.id))].map(({ missId }) => missId);
  const done = due.map(({ worth, missId }) => [worth, missId]);
  if (ids.length > 0) await rerank(db, site, ids, (tx) => executeForRows(tx, DONE, done, site.id));
  return ids.length > 0;
}

/** Each fix is ranked afresh first, so no rule is made from a score that is merely near enough. Says whether any was made. */
async function approveSurest(queue: Queue): Promise<boolean> {
  const { db, site } = queue;
  const [judge, least] = [await judgeOf(db, site), site.settings.autoApproveAbove ?? Infinity];
  for await (const batch of eachBatch(queue, { verdict: "confident", sort: "score" })) {
    const high = await loadRankings(
      db.read,
      batch.filter(({ score }) => score >= least).map(({ id }) => id),
    );
    const ids = high.filter(({ isConfirmed }) => isConfirmed).map(({ id }) => id);
    await rerank(db, site, ids);
    const fixes = (await loadRankings(db.read, ids)).flatMap((miss) => {
      const needed = Math.max(judge.ownThreshold(miss.path) ?? site.settings.threshold, least);
      const [best] = parseSuggestions(miss.suggestions);
      return best && verdictOf(miss, needed) === "confident" ? { path: miss.path, target: locationOf(best) } : [];
    });
    if (fixes.length > 0) await autoApprove({ db, site }, fixes);
    if ((await siteById(db.read, site.id)).revision > site.revision) return true;
    if (high.length < batch.length) break;
  }
  return false;
}

/** Whether suggestions are missing or may be stale. New hits on known misses leave them as they are. */
export async function needsRanking(db: Db, site: Site): Promise<boolean> {
  if (site.revision > site.rankedRevision) return true;
  const [progress, state] = [await loadProgress(db.read, site.id), await loadState(db.read, site)];
  if (progress.unranked > 0 || state.revision < site.revision) return true;
  if ((await dueMisses(db.read, site.id, 1)).length > 0) return true;
  if (!(await isBehind(db.read, site, progress))) return false;
  const unranked = `SELECT 1 AS "one" FROM "Miss" WHERE "siteId" = $1 AND "changeSeq" >= $2 AND "cluster" IS NULL
    AND "kind" <> 'probe' AND NOT EXISTS (SELECT 1 FROM "QueueEntry" WHERE "missId" = "id" AND "state" <> 'open') LIMIT 1`;
  return (await query(db.read, unranked, site.id, progress.changeSeq)).length > 0;
}

/**
 * Brings a site's suggestions up to date, a step at a time, and heeds between steps what editors have done meanwhile.
 * Says whether it finished within that time. If not, the next call goes on from there, in any process.
 */
export async function rankSite(db: Db, siteId: number, withinMs = Infinity): Promise<boolean> {
  const deadline = Date.now() + withinMs;
  let site = await siteById(db.read, siteId);
  do {
    // Misses that arrive meanwhile wait for the next call, or a steady stream of them would never let this one end.
    site = { ...(await siteById(db.read, siteId)), changeSeq: site.changeSeq };
    const queue = await openQueue(db, site, deadline - Date.now());
    if (await isBehind(db.read, site, await loadProgress(db.read, siteId))) return false;
    const state = await loadState(db.read, site);
    if (needsPlan(queue, state)) await plan(queue, state);
    if (await rankSome(queue)) continue;

    const open = queue.totals.pathCount;
    if ((await loadState(db.read, site)).ungrouped > (open <= RANKED_WHOLE ? 0 : open * REGROUP_SHARE))
      await regroup(queue);
    if (isAutoApproving(site) && (await approveSurest(queue))) continue;
    const finish = `UPDATE "Site" SET "rankedRevision" = $2 WHERE "id" = $1 AND "rankedRevision" < $2`;
    if (site.rankedRevision < site.revision) await db.write((tx) => execute(tx, finish, siteId, site.revision));
    return true;
  } while (Date.now() < deadline);
  return false;
}
