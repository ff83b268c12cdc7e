import type { Job } from "~/runtime/services";

export const intakeJobs: Job[] = [];
