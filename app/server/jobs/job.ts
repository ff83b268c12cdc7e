import type { Services } from "~/api/services";

/** Background work. Of several processes on one database, one runs it. */
export interface Job {
  name: string;
  everyMs: number;
  /** A cheap check that spares an idle job from taking its lease. */
  hasWork?(services: Services): Promise<boolean>;
  run(services: Services): Promise<void>;
}
