import type { Db } from "~/base/db/db";
import { hasEnded } from "~/engine/rules/schedule";
import { perRevision } from "~/steps/sites/revision-cache";
import type { Site } from "~/steps/sites/site";
import { loadOverrides, loadRules, type StoredOverride } from "./store.server";
import type { StoredRule } from "./stored-rule";

/** What editors have settled so far, published or not. */
export interface Standing {
  rules: StoredRule[];
  /** Without those that have ended. */
  enabledRules: StoredRule[];
  overrides: StoredOverride[];
}

export const standingOf = (db: Db, site: Site): Promise<Standing> =>
  perRevision(db, site, "standing", async () => {
    const [rules, overrides] = await Promise.all([loadRules(db.read, site.id), loadOverrides(db.read, site.id)]);
    const now = Date.now();
    return { rules, enabledRules: rules.filter((rule) => rule.isEnabled && !hasEnded(rule, now)), overrides };
  });
