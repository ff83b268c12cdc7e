import { sourceKey } from "~client/matcher";
import type { Store } from "~/base/db/db";
import { isUserError } from "~/base/errors";
import { counted } from "~/base/words";
import type { Site } from "~/steps/sites/site";
import { applyRules, changeSite, type Editing, loopsAmong } from "./change.server";
import { checkForSite, type RuleInput } from "./check-for-site";
import type { Confirmation } from "./edit.server";
import { describeHidden, hiddenPages } from "./hidden-pages.server";
import { loadRules } from "./store.server";
import { describeRule, MAX_NOTE_LENGTH, type RuleContent, sameEffect, type StoredRule } from "./stored-rule";

export interface Rejection {
  line: number;
  reason: string;
}

type Numbered<T> = T & { line: number };

export interface ImportPlan {
  rules: Numbered<RuleContent>[];
  /** Rules that the site has already. */
  unchanged: number;
  rejected: Rejection[];
}

function checkEach(site: Site, existing: Map<string, StoredRule>, inputs: Numbered<RuleInput>[]): ImportPlan {
  const plan: ImportPlan = { rules: [], unchanged: 0, rejected: [] };
  const taken = new Map<string, Numbered<RuleContent>>();
  for (const { line, note = "", isEnabled = true, ...input } of inputs) {
    try {
      const rule = {
        ...checkForSite(site, input),
        line,
        isEnabled,
        origin: "import" as const,
        note: note.slice(0, MAX_NOTE_LENGTH),
      };
      const key = sourceKey(rule.source);
      const earlier = taken.get(key) ?? existing.get(key);
      if (!earlier) taken.set(key, rule);
      else if (sameEffect(earlier, rule)) plan.unchanged++;
      else
        plan.rejected.push({
          line,
          reason: `${"line" in earlier ? `Line ${earlier.line}` : "An existing rule"} already says ${describeRule(earlier)}.`,
        });
    } catch (error) {
      if (!isUserError(error)) throw error;
      plan.rejected.push({ line, reason: error.message });
    }
  }
  return { ...plan, rules: [...taken.values()] };
}

/** Takes the rules that can be taken, and says of each other one why not. It writes nothing. */
export async function planRules(
  store: Store,
  site: Site,
  inputs: Numbered<RuleInput>[],
  options: Confirmation = {},
): Promise<ImportPlan> {
  const existing = new Map((await loadRules(store, site.id)).map((rule) => [rule.sourceKey, rule]));
  const plan = checkEach(site, existing, inputs);
  const refuse = (reasonFor: (rule: RuleContent) => string | undefined): void => {
    plan.rules = plan.rules.filter((rule) => {
      const reason = reasonFor(rule);
      if (reason) plan.rejected.push({ line: rule.line, reason });
      return !reason;
    });
  };
  // A refused rule may have been shielding a page from a broader one, so the check repeats until it finds nothing.
  while (!options.confirmsLive) {
    const hidden = await hiddenPages(
      store,
      site.id,
      plan.rules.filter((rule) => rule.isEnabled),
    );
    if (hidden.size === 0) break;
    refuse(({ source }) => (hidden.has(source) ? describeHidden(source, hidden.get(source) ?? []) : undefined));
  }
  const loops = loopsAmong(site, existing, plan.rules);
  refuse((rule) => loops.get(rule));
  return plan;
}

export interface RuleFile {
  name: string;
  rules: Numbered<RuleInput>[];
  rejected: Rejection[];
}

export async function importRules(
  editing: Editing,
  file: RuleFile,
  options: Confirmation & { dryRun?: boolean },
): Promise<ImportPlan> {
  let plan: ImportPlan = { rules: [], unchanged: 0, rejected: [] };
  if (options.dryRun) plan = await planRules(editing.db.read, editing.site, file.rules, options);
  else {
    await changeSite(editing, async (change) => {
      plan = await planRules(change.tx, change.site, file.rules, options);
      await applyRules(change, plan.rules);
      return plan.rules.length > 0 ? `Imported ${counted(plan.rules.length, "rule")} from ${file.name}` : undefined;
    });
  }
  return { ...plan, rejected: [...file.rejected, ...plan.rejected].sort((a, b) => a.line - b.line) };
}
