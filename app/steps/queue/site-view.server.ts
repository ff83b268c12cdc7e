import type { Db } from "~/base/db/db";
import { thresholdFor, type Verdict, verdictOf } from "~/engine/suggest/verdict";
import { standingOf } from "~/steps/rules/standing.server";
import type { Site } from "~/steps/sites/site";
import type { IndexedMiss, MissIndex } from "./indexed-miss";
import { missIndex } from "./miss-index.server";
import { type Referrer, referrersOf } from "./referrers.server";

/** All that the queue and the insights are worked out from. */
export interface SiteView extends MissIndex {
  site: Site;
  /** By place in `referrers`. */
  referrerAt: (place: number) => Referrer;
  /** Verdicts are not stored, so a new threshold shows at once. */
  verdictOf: (miss: IndexedMiss, siteThreshold?: number) => Verdict;
}

export async function siteView(db: Db, site: Site): Promise<SiteView> {
  const [index, { overrides }] = await Promise.all([missIndex(db, site), standingOf(db, site)]);
  const thresholds = overrides.filter(({ type }) => type === "threshold");
  return {
    ...index,
    site,
    referrerAt: await referrersOf(db, site, index.referrers),
    verdictOf: (miss, threshold = site.settings.threshold) =>
      verdictOf(miss, thresholdFor(miss.path, threshold, thresholds)),
  };
}
