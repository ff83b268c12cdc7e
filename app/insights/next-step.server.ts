import { confidentFixes } from "~/clusters/queue";
import type { SiteView } from "~/clusters/site-view.server";
import type { Db } from "~/db/db";
import { pendingChanges } from "~/publish/pending.server";
import type { DayRange } from "~/runtime/days";

export interface NextStepFacts {
  isRanking: boolean;
  hasPages: boolean;
  confident: { count: number; hits: number };
  unpublished: number;
  /** Rules are published, but nothing has fetched or used them. */
  isTableUnused: boolean;
  openClusters: number;
}

export const isRanking = ({ site, misses }: SiteView): boolean =>
  site.revision > site.rankedRevision || misses.some((miss) => !miss.isRanked);

export async function nextStepFacts(
  db: Db,
  view: SiteView,
  range: DayRange,
  openClusters: number,
): Promise<NextStepFacts> {
  const { site } = view;
  const fixes = confidentFixes(view, {}, range);
  const unused = { id: site.id, tables: { some: {} }, resolvers: { none: {} }, ruleDays: { none: {} } };
  return {
    isRanking: isRanking(view),
    hasPages: (await db.read.page.findFirst({ where: { siteId: site.id, isLive: true } })) !== null,
    confident: { count: fixes.length, hits: fixes.reduce((sum, { hits }) => sum + hits, 0) },
    unpublished: (await pendingChanges(db, site)).differences.length,
    isTableUnused: (await db.read.site.count({ where: unused })) > 0,
    openClusters,
  };
}
