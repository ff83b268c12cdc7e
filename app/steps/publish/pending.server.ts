import { createMatcher } from "~client/matcher";
import type { Rule } from "~client/table";
import type { Db } from "~/base/db/db";
import { hostsOf } from "~/engine/paths/hosts";
import { flattenChains } from "~/engine/rules/flatten";
import { type Resolution, resolveUrl } from "~/engine/rules/resolve";
import { standingOf } from "~/steps/rules/standing.server";
import { perRevision } from "~/steps/sites/revision-cache";
import type { Site } from "~/steps/sites/site";
import { diffRules, type RuleDifference } from "./diff";
import { latestTable, serializeTable } from "./tables.server";

export const fingerprintOf = (rules: Rule[]): string => serializeTable(0, rules).etag;

/** The table that publishing now would make, and how it differs from the published one. */
export const pendingChanges = (db: Db, site: Site): Promise<{ rules: Rule[]; differences: RuleDifference[] }> =>
  perRevision(db, site, "pending", async () => {
    const [{ enabledRules }, { table }] = await Promise.all([standingOf(db, site), latestTable(db, site.id)]);
    const rules = flattenChains(enabledRules, hostsOf(site));
    return { rules, differences: diffRules(table.rules, rules) };
  });

export async function previewUrl(
  db: Db,
  site: Site,
  url: string,
): Promise<{ published: Resolution; pending: Resolution }> {
  const [{ matcher }, { rules }] = await Promise.all([latestTable(db, site.id), pendingChanges(db, site)]);
  return { published: resolveUrl(matcher, url), pending: resolveUrl(createMatcher(rules), url) };
}
