import type { Db } from "~/base/db/db";
import { type MissState, stateReader } from "~/engine/clusters/miss-state";
import { thresholdFor } from "~/engine/suggest/verdict";
import { standingOf } from "~/steps/rules/standing.server";
import { perRevision } from "~/steps/sites/revision-cache";
import type { Site } from "~/steps/sites/site";

/** What a site's rules and overrides make of a miss. */
export interface Judge {
  stateOf: (miss: { path: string; isLive: boolean }) => MissState;
  /** Undefined where the site's threshold holds. */
  ownThreshold: (path: string) => number | undefined;
}

const NONE = -1;

export const judgeOf = (db: Db, site: Site): Promise<Judge> =>
  perRevision(db, site, "judge", async () => {
    const standing = await standingOf(db, site);
    const thresholds = standing.overrides.filter(({ type }) => type === "threshold");
    return {
      stateOf: stateReader(standing),
      ownThreshold(path) {
        const threshold = thresholdFor(path, NONE, thresholds);
        return threshold === NONE ? undefined : threshold;
      },
    };
  });
