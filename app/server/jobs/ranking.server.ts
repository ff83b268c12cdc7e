import type { Db } from "~/base/db/db";
import { isBehind } from "~/steps/queue/stored/catch-up.server";
import { loadProgress } from "~/steps/queue/stored/progress.server";
import { needsRanking } from "~/steps/ranking/rank-site.server";
import type { Ranker } from "~/steps/ranking/ranker.server";
import { listSites } from "~/steps/sites/sites.server";
import type { Job } from "./job";

/** A large site lets the others have their turn this often. */
const TURN_MS = 5000;
const MAX_REST_MS = 10_000;
/** New hits on known misses are taken into the queue this often, or when someone looks at it. */
const HITS_EVERY_MS = 15_000;

/** Keeps the stored queue and suggestions current, on a thread of its own. */
export function rankingJob(ranker: Ranker): Job {
  const finished = new Map<number, { at: number; restMs: number }>();

  async function sitesDue(db: Db): Promise<number[]> {
    const due: number[] = [];
    for (const site of await listSites(db.read)) {
      const { at = 0, restMs = 0 } = finished.get(site.id) ?? {};
      const idleMs = Date.now() - at;
      const isDue =
        site.revision > site.rankedRevision ||
        (idleMs >= restMs && (await needsRanking(db, site))) ||
        (idleMs >= HITS_EVERY_MS && (await isBehind(db.read, site, await loadProgress(db.read, site.id))));
      if (isDue) due.push(site.id);
    }
    return due;
  }

  return {
    name: "ranking",
    everyMs: 300,
    hasWork: async ({ db }) => (await sitesDue(db)).length > 0,
    async run({ db, log }) {
      for (const siteId of await sitesDue(db)) {
        const startedAt = Date.now();
        const isDone = await ranker.run("rank", siteId, TURN_MS);
        const ms = Date.now() - startedAt;
        log.debug({ ms }, "ranked");
        // Under a steady stream of new paths, ranking leaves the processor to intake half of the time.
        if (isDone) finished.set(siteId, { at: Date.now(), restMs: Math.min(ms, MAX_REST_MS) });
        else finished.delete(siteId);
      }
    },
  };
}
