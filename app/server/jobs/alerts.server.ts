import { deliverAlerts, deliveriesDue } from "~/steps/insights/alerts/deliver.server";
import { raiseAlerts } from "~/steps/insights/alerts/raise.server";
import { listSites } from "~/steps/sites/sites.server";
import type { Job } from "./job";

export const alertJobs: Job[] = [
  {
    name: "raise-alerts",
    everyMs: 60_000,
    async run({ db }) {
      for (const site of await listSites(db.read))
        if (!site.isSample && site.draftOf === null) await raiseAlerts(db, site);
    },
  },
  {
    name: "deliver-alerts",
    everyMs: 2000,
    hasWork: async ({ db }) => (await deliveriesDue(db, new Date())).length > 0,
    run: ({ db, env }) => deliverAlerts(db, env),
  },
];
