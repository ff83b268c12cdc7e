import type { Store } from "~/base/db/db";
import { query } from "~/base/db/sql";
import { DEFAULT_SITE } from "~/engine/paths/hosts";
import { addressOf } from "~/steps/pages/site-address.server";
import type { Site } from "~/steps/sites/site";
import type { PlanReport } from "./plan.server";

/** Where an editor's browser finds a site's live pages. Those of a migration's draft are on the new site. */
export async function originOf(store: Store, site: Site): Promise<string | undefined> {
  if (site.draftOf !== null) {
    const [plan] = await query<{ report: string }>(
      store,
      `SELECT "report" FROM "SitePlan" WHERE "siteId" = $1`,
      site.draftOf,
    );
    const name = plan ? (JSON.parse(plan.report) as PlanReport).names.new : "";
    return /^https?:/.test(name) && URL.canParse(name) ? new URL(name).origin : undefined;
  }
  const known = await addressOf(store, site.id, { allowPrivate: [] });
  if (known) return new URL(known.address.url).origin;
  return site.host === DEFAULT_SITE ? undefined : `https://${site.host}`;
}
