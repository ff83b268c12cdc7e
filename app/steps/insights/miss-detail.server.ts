import { createMatcher } from "~client/matcher";
import { today } from "~/base/days";
import type { Db } from "~/base/db/db";
import { UserError } from "~/base/errors";
import { describeClusters, topReferrers } from "~/steps/queue/describe.server";
import { ALL_DAYS, hitsIn, PERSON } from "~/steps/queue/indexed-miss";
import { siteView } from "~/steps/queue/site-view.server";
import { standingOf } from "~/steps/rules/standing.server";
import type { Site } from "~/steps/sites/site";
import { trendOfMiss } from "./overview.server";

const ROWS_SHOWN = 15;
const TREND_DAYS = 90;

export async function missDetail(db: Db, site: Site, missId: number) {
  const view = await siteView(db, site);
  const miss = view.misses.find(({ id }) => id === missId);
  if (!miss) throw new UserError("not_found", "There is no such miss. It may have passed the site's retention.", 404);

  const members = [{ miss, hits: hitsIn(miss, ALL_DAYS), people: hitsIn(miss, ALL_DAYS, PERSON) }];
  const [cluster] = await describeClusters(db.read, view, [{ key: `path:${miss.path}`, members }], ALL_DAYS);
  const where = { missId };
  const { _sum: byChannel, _max: last } = await db.read.missDay.aggregate({
    where,
    _sum: { log: true, middleware: true, beacon: true, report: true },
    _max: { day: true },
  });
  const span = view.span ?? { from: today(), to: today() };
  const to = Math.min(span.to, (last.day ?? span.to) + TREND_DAYS / 2);
  return {
    path: miss.path,
    isOpen: miss.state === "open",
    lastSeenAt: miss.lastSeenAt,
    rule: createMatcher((await standingOf(db, site)).enabledRules).match(miss.path)?.rule,
    cluster,
    trend: trendOfMiss(miss, { from: Math.max(span.from, to - TREND_DAYS + 1), to }),
    channels: Object.entries(byChannel).flatMap(([name, hits]) => (hits ? { name, hits } : [])),
    referrers: topReferrers(view, [miss], ALL_DAYS, ROWS_SHOWN),
    spellings: (await db.read.missSpelling.findMany({ where })).map(({ spelling }) => spelling),
    clicks: await db.read.missClick.findMany({ where, orderBy: { clicks: "desc" }, take: ROWS_SHOWN }),
  };
}
