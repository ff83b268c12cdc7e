import type { Job } from "~/runtime/services";
import { listSites } from "~/sites/sites.server";
import { deliverAlerts, deliveriesDue } from "./deliver.server";
import { raiseAlerts } from "./raise.server";

export const alertJobs: Job[] = [
  {
    name: "raise-alerts",
    everyMs: 60_000,
    async run({ db }) {
      for (const site of await listSites(db.read)) if (!site.isSample) await raiseAlerts(db, site);
    },
  },
  {
    name: "deliver-alerts",
    everyMs: 2000,
    hasWork: async ({ db }) => (await deliveriesDue(db, new Date())).length > 0,
    run: ({ db, env }) => deliverAlerts(db, env),
  },
];
