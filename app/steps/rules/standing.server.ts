import type { Db } from "~/base/db/db";
import { perRevision } from "~/steps/sites/revision-cache";
import type { Site } from "~/steps/sites/site";
import { loadOverrides, loadRules, type StoredOverride } from "./store.server";
import type { StoredRule } from "./stored-rule";

/** What editors have settled so far, published or not. */
export interface Standing {
  rules: StoredRule[];
  enabledRules: StoredRule[];
  overrides: StoredOverride[];
}

export const standingOf = (db: Db, site: Site): Promise<Standing> =>
  perRevision(db, site, "standing", async () => {
    const [rules, overrides] = await Promise.all([loadRules(db.read, site.id), loadOverrides(db.read, site.id)]);
    return { rules, enabledRules: rules.filter((rule) => rule.isEnabled), overrides };
  });
