import type { Db } from "~/base/db/db";
import { pendingChanges } from "~/steps/publish/pending.server";
import type { Queue } from "~/steps/queue/queue";
import type { SiteView } from "~/steps/queue/site-view.server";

export interface NextStepFacts {
  isRanking: boolean;
  hasPages: boolean;
  confident: { count: number; hits: number };
  unpublished: number;
  /** Rules are published, but nothing has fetched or used them. */
  isTableUnused: boolean;
  openClusters: number;
}

export const isRanking = ({ site, unranked }: SiteView): boolean => site.revision > site.rankedRevision || unranked > 0;

export async function nextStepFacts(db: Db, view: SiteView, queue: Queue): Promise<NextStepFacts> {
  const { site } = view;
  const unused = { id: site.id, tables: { some: {} }, resolvers: { none: {} }, ruleDays: { none: {} } };
  return {
    isRanking: isRanking(view),
    hasPages: (await db.read.page.findFirst({ where: { siteId: site.id, isLive: true } })) !== null,
    confident: queue.confident,
    unpublished: (await pendingChanges(db, site)).differences.length,
    isTableUnused: (await db.read.site.count({ where: unused })) > 0,
    openClusters: queue.clusterCount,
  };
}
