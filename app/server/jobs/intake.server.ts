import { applyRetention } from "~/steps/intake/retention.server";
import { listSites } from "~/steps/sites/sites.server";
import type { Job } from "./job";

export const intakeJobs: Job[] = [
  {
    name: "retention",
    everyMs: 6 * 3_600_000,
    async run({ db }) {
      for (const site of await listSites(db.read)) await applyRetention(db, site);
    },
  },
];
