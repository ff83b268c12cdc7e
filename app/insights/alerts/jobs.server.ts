import type { Job } from "~/runtime/services";

export const alertJobs: Job[] = [];
