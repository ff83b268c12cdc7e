import type { Db } from "~/base/db/db";
import { query } from "~/base/db/sql";
import { hostsOf } from "~/engine/paths/hosts";
import { fateReader, isSettled } from "~/engine/plan/fate";
import { livePaths } from "~/steps/pages/pages.server";
import { standingOf } from "~/steps/rules/standing.server";
import { perRevision } from "~/steps/sites/revision-cache";
import type { Site } from "~/steps/sites/site";
import { draftOf, oldPagesOf, type PlanReport } from "./plan.server";

export type Shares = Record<"kept" | "redirected" | "gone" | "undecided", { pages: number; visits: number }>;

export interface MigrationStatus extends PlanReport {
  isReading: boolean;
  draft?: { host: string; shares: Shares };
}

const sharesOf = (db: Db, site: Site, draft: Site): Promise<Shares> =>
  perRevision(db, draft, "shares", async () => {
    const none = () => ({ pages: 0, visits: 0 });
    const shares: Shares = { kept: none(), redirected: none(), gone: none(), undecided: none() };
    const { enabledRules: rules } = await standingOf(db, draft);
    const fateOf = fateReader({ paths: await livePaths(db.read, draft.id), rules, hosts: hostsOf(site) });
    for (const [path, visits] of await oldPagesOf(db.read, site.id)) {
      const fate = fateOf(path);
      const share = shares[isSettled(fate) ? (fate.kind as keyof Shares) : "undecided"];
      share.pages++;
      share.visits += visits;
    }
    return shares;
  });

/** How far a site's migration has come, or null if it has none. */
export async function migrationStatus(db: Db, site: Site): Promise<MigrationStatus | null> {
  const sql = `SELECT "isReading", "report" FROM "SitePlan" WHERE "siteId" = $1`;
  const [row] = await query<{ isReading: boolean; report: string }>(db.read, sql, site.id);
  if (!row) return null;
  const draft = await draftOf(db.read, site.id);
  return {
    ...(JSON.parse(row.report) as PlanReport),
    isReading: row.isReading,
    draft: draft && { host: draft.host, shares: await sharesOf(db, site, draft) },
  };
}
