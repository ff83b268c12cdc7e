import type { Job } from "~/runtime/services";

export const pageJobs: Job[] = [];
