import { pendingChanges } from "~/steps/publish/pending.server";
import type { ClusterList } from "~/steps/queue/clusters.server";
import type { Queue } from "~/steps/queue/queue.server";

export interface NextStepFacts {
  isRanking: boolean;
  hasPages: boolean;
  confident: { count: number; hits: number };
  unpublished: number;
  /** Rules are published, but nothing has fetched or used them. */
  isTableUnused: boolean;
  openClusters: number;
  /** There are more open misses than were counted. */
  isCut: boolean;
}

export async function nextStepFacts({ db, site, isUpdating }: Queue, open: ClusterList): Promise<NextStepFacts> {
  const unused = { id: site.id, tables: { some: {} }, resolvers: { none: {} }, ruleDays: { none: {} } };
  return {
    isRanking: isUpdating,
    hasPages: (await db.read.page.findFirst({ where: { siteId: site.id, isLive: true } })) !== null,
    confident: open.confident,
    unpublished: (await pendingChanges(db, site)).changeCount,
    isTableUnused: (await db.read.site.count({ where: unused })) > 0,
    openClusters: open.clusterCount,
    isCut: open.isCut,
  };
}
