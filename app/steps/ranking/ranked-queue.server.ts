import type { Db } from "~/base/db/db";
import { describeClusters, type MissSummary } from "~/steps/queue/describe.server";
import { ALL_DAYS } from "~/steps/queue/indexed-miss";
import { buildQueue } from "~/steps/queue/queue";
import { siteView } from "~/steps/queue/site-view.server";
import type { Site } from "~/steps/sites/site";
import { siteById } from "~/steps/sites/sites.server";
import { needsRanking, rankSite } from "./rank-site.server";

/** The whole queue, ranked first if need be. A cluster's paths stand together. */
export async function reviewQueue(
  db: Db,
  site: Site,
  { withAll }: { withAll: boolean },
): Promise<(MissSummary & { cluster: string })[]> {
  if (await needsRanking(db, await siteById(db.read, site.id))) await rankSite(db, site.id);
  const view = await siteView(db, await siteById(db.read, site.id));
  const queue = buildQueue(view, withAll ? { state: "all", kind: "all" } : {}, ALL_DAYS);
  const clusters = await describeClusters(db.read, view, queue.slice(0), ALL_DAYS);
  return clusters.flatMap(({ key, misses }) => misses.map((miss) => ({ ...miss, cluster: key })));
}
