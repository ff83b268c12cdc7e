import type { Job } from "~/runtime/services";
import { listSites } from "~/sites/sites.server";
import { applyRetention } from "./retention.server";

export const intakeJobs: Job[] = [
  {
    name: "retention",
    everyMs: 6 * 3_600_000,
    async run({ db }) {
      for (const site of await listSites(db.read)) await applyRetention(db, site);
    },
  },
];
