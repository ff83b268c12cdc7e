import type { Db } from "~/base/db/db";
import { needsRanking } from "~/steps/ranking/rank-site.server";
import type { Ranker } from "~/steps/ranking/ranker.server";
import { listSites } from "~/steps/sites/sites.server";
import type { Job } from "./job";

/** Keeps the stored suggestions current, on a thread of its own. */
export function rankingJob(ranker: Ranker): Job {
  const cleanUpTo = new Map<number, number>();
  let restUntil = 0;

  async function sitesDue(db: Db): Promise<number[]> {
    const due: number[] = [];
    for (const site of await listSites(db.read)) {
      if (await needsRanking(db, site, cleanUpTo.get(site.id))) due.push(site.id);
      else cleanUpTo.set(site.id, site.changeSeq);
    }
    return due;
  }

  return {
    name: "ranking",
    everyMs: 300,
    hasWork: async ({ db }) => Date.now() >= restUntil && (await sitesDue(db)).length > 0,
    async run({ db, log }) {
      const startedAt = Date.now();
      for (const siteId of await sitesDue(db)) await ranker.run("rank", siteId);
      const ms = Date.now() - startedAt;
      log.debug({ ms }, "ranked");
      // Under a steady stream of new paths, ranking leaves the processor to intake half of the time.
      restUntil = Date.now() + Math.min(ms, 10_000);
    },
  };
}
