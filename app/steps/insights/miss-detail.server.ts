import { createMatcher } from "~client/matcher";
import { today } from "~/base/days";
import type { Db } from "~/base/db/db";
import { UserError } from "~/base/errors";
import { clustersOf } from "~/steps/queue/clusters.server";
import { describeClusters, REFERRERS_SHOWN } from "~/steps/queue/cards.server";
import { listMisses, withPaths } from "~/steps/queue/misses.server";
import { openQueue } from "~/steps/queue/queue.server";
import { standingOf } from "~/steps/rules/standing.server";
import type { Site } from "~/steps/sites/site";
import { trendOfMiss } from "./overview.server";

const ROWS_SHOWN = 15;
const TREND_DAYS = 90;

export async function missDetail(db: Db, site: Site, missId: number) {
  const queue = await openQueue(db, site);
  const listed = await listMisses(queue, { ids: [missId], state: "all", kind: "all" }, { limit: 1 });
  const [miss] = await withPaths(queue, listed);
  if (!miss) throw new UserError("not_found", "There is no such miss. It may have passed the site's retention.", 404);

  const alone = clustersOf([{ ...miss, cluster: `path:${miss.path}` }]);
  const [cluster] = await describeClusters(queue, alone, {}, ROWS_SHOWN);
  const where = { missId };
  const { _sum: byChannel, _max: last } = await db.read.missDay.aggregate({
    where,
    _sum: { log: true, middleware: true, beacon: true, report: true },
    _max: { day: true },
  });
  const span = queue.span ?? { from: today(), to: today() };
  const to = Math.min(span.to, (last.day ?? span.to) + TREND_DAYS / 2);
  return {
    path: miss.path,
    isOpen: miss.state === "open",
    lastSeenAt: miss.lastSeenAt,
    rule: createMatcher((await standingOf(db, site)).enabledRules).match(miss.path)?.rule,
    cluster: cluster && { ...cluster, referrers: cluster.referrers.slice(0, REFERRERS_SHOWN) },
    trend: await trendOfMiss(db.read, missId, { from: Math.max(span.from, to - TREND_DAYS + 1), to }),
    channels: Object.entries(byChannel).flatMap(([name, hits]) => (hits ? { name, hits } : [])),
    referrers: cluster?.referrers ?? [],
    spellings: (await db.read.missSpelling.findMany({ where })).map(({ spelling }) => spelling),
    clicks: await db.read.missClick.findMany({ where, orderBy: { clicks: "desc" }, take: ROWS_SHOWN }),
  };
}
