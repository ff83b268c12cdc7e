import type { Db } from "~/db/db";
import { perRevision } from "~/sites/revision-cache";
import type { Site } from "~/sites/site";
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
