import { DAY_MS, isoDate } from "~/base/days";
import type { Store } from "~/base/db/db";
import { counted, formatNumber } from "~/base/words";
import { buildQueue } from "~/steps/queue/queue";
import type { SiteView } from "~/steps/queue/site-view.server";
import { lostVisits } from "../counts";
import { trendOf } from "../overview.server";
import type { Alert } from "./alert";

const TOP_MISSES = 5;

/** Day 4 of the epoch was a Monday. */
const mondayOf = (day: number): number => day - ((day - 4) % 7);

/** Last week, Monday to Sunday, for a site that existed in it. */
export async function weeklyDigest(store: Store, view: SiteView, today: number): Promise<Alert[]> {
  const monday = mondayOf(today);
  const key = `digest:${monday}`;
  const where = { id: view.site.id, createdAt: { lt: monday * DAY_MS }, alerts: { none: { key } } };
  if (!(await store.site.count({ where }))) return [];

  const week = { from: monday - 7, to: monday - 1 };
  const { total, before } = await trendOf(store, view, week);
  const queue = buildQueue(view, {}, week);
  const top = queue.slice(0, TOP_MISSES).flatMap(({ members }) => members.slice(0, 1));
  const body = [
    `${counted(lostVisits(total), "visit")} lost${before ? `, after ${formatNumber(lostVisits(before))} the week before` : ""}.`,
    `${counted(total.recovered, "visit")} recovered by rules.`,
    `${counted(queue.confident.count, "confident fix", "confident fixes")} to review.`,
    ...top.map(({ miss, hits }) => `${counted(hits, "hit")}: ${miss.path}`),
  ];
  return [{ kind: "digest", key, title: `The week of ${isoDate(week.from)}`, body: body.join("\n") }];
}
