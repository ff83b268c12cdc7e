import { followSchedule } from "~/steps/publish/follow-schedule.server";
import { expireHistory } from "~/steps/publish/history.server";
import { sitesDue } from "~/steps/publish/schedule.server";
import { deliverWebhooks, webhooksDue } from "~/steps/publish/webhook.server";
import { listSites, siteById } from "~/steps/sites/sites.server";
import type { Job } from "./job";

export const publishJobs: Job[] = [
  {
    name: "follow-schedules",
    everyMs: 1000,
    hasWork: async ({ db }) => (await sitesDue(db.read)).length > 0,
    async run({ db }) {
      for (const siteId of await sitesDue(db.read)) await followSchedule(db, await siteById(db.read, siteId));
    },
  },
  {
    name: "deliver-webhooks",
    everyMs: 1000,
    hasWork: async ({ db }) => (await webhooksDue(db.read)).length > 0,
    async run({ db, env, log }) {
      for (const problem of await deliverWebhooks(db, env.PATHMEND_ALLOW_PRIVATE))
        log.warn({ problem }, "webhook failed");
    },
  },
  {
    name: "history-retention",
    everyMs: 6 * 3_600_000,
    async run({ db }) {
      for (const site of await listSites(db.read)) await expireHistory(db, site);
    },
  },
];
