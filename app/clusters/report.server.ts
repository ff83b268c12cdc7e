import type { Db } from "~/db/db";
import { needsRanking, rankSite } from "~/ranking/rank-site.server";
import type { Site } from "~/sites/site";
import { siteById } from "~/sites/sites.server";
import { describeClusters, type MissSummary } from "./describe.server";
import { ALL_DAYS } from "./indexed-miss";
import { buildQueue } from "./queue";
import { siteView } from "./site-view.server";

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
