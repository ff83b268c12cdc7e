import { parseTable } from "~client/check-table";
import type { Rule } from "~client/table";
import { UserError } from "~/base/errors";
import { counted } from "~/base/words";
import { hostsOf } from "~/engine/paths/hosts";
import { flattenChains } from "~/engine/rules/flatten";
import { findLoops } from "~/engine/rules/loops";
import { applyRules, type Change, changeSite, type Editing } from "~/steps/rules/change.server";
import { type RuleContent, sameEffect } from "~/steps/rules/stored-rule";
import { diffRules } from "./diff";
import { fingerprintOf } from "./pending.server";
import { latestTable, serializeTable } from "./tables.server";

export interface Published {
  version: number;
  rules: number;
}

/** A table is one row, so it is either whole or absent. The site's lock keeps versions apart. */
async function storeTable({ tx, site, actor }: Change, rules: Rule[], written: RuleContent[]): Promise<Published> {
  const { _max: last } = await tx.publishedTable.aggregate({ where: { siteId: site.id }, _max: { version: true } });
  const version = (last.version ?? 0) + 1;
  const snapshot = JSON.stringify(written, [
    "source",
    "target",
    "status",
    "ignoreCase",
    "dropsQuery",
    "from",
    "until",
    "isEnabled",
    "origin",
    "note",
  ]);
  await tx.publishedTable.create({
    data: {
      siteId: site.id,
      version,
      ...serializeTable(version, rules),
      ruleCount: rules.length,
      rules: snapshot,
      publishedBy: actor,
    },
    select: { version: true },
  });
  return { version, rules: rules.length };
}

async function publishing(
  editing: Editing,
  work: (change: Change) => Promise<[Published, string]>,
): Promise<Published & { summary: string }> {
  let published: Published = { version: 0, rules: 0 };
  const { summary } = await changeSite(editing, async (change) => {
    const [result, summary] = await work(change);
    published = result;
    return summary;
  });
  // This process serves the new table from now on, without waiting for its next check.
  await latestTable(editing.db, editing.site.id);
  return { ...published, summary };
}

/** `reviewed` is the fingerprint of the changes that the editor was shown. */
export const publish = (editing: Editing, reviewed?: string) =>
  publishing(editing, async (change) => {
    const hosts = hostsOf(change.site);
    const written = [...(await change.rules()).values()].filter((rule) => rule.isEnabled);
    // Deleting a rule or adding a host can uncover a loop that no added rule closed.
    const [loop] = findLoops([], written, hosts).values();
    if (loop) throw new UserError("loop", `Nothing was published. ${loop}`);
    const rules = flattenChains(written, hosts);
    if (reviewed && reviewed !== fingerprintOf(rules)) {
      throw new UserError(
        "conflict",
        "The rules changed while you were looking. Check the changes again, then publish.",
        409,
      );
    }
    const published = await storeTable(change, rules, written);
    return [published, `Published version ${published.version} with ${counted(published.rules, "rule")}`];
  });

/** Takes the rules back too, or the next publish would undo the rollback. Later rules are disabled, not deleted. */
async function revertRules(change: Change, published: RuleContent[], wanted: RuleContent[]): Promise<void> {
  const current = await change.rules();
  const reverted = diffRules(published, wanted).flatMap(({ key, before, after }) => {
    const rule = current.get(key);
    const isAsPublished = before ? rule?.isEnabled && sameEffect(rule, before) : !rule?.isEnabled;
    if (!isAsPublished) return [];
    return after ?? (rule ? { ...rule, isEnabled: false } : []);
  });
  await applyRules(change, reverted);
  change.undo.rules = [];
}

/** Publishes an earlier table again under a new number. Edits that were never published are kept. */
export const rollBack = (editing: Editing, version: number) =>
  publishing(editing, async (change) => {
    const { tx, site } = change;
    const wanted = await tx.publishedTable.findFirst({ where: { siteId: site.id, version } });
    const latest = await tx.publishedTable.findFirst({ where: { siteId: site.id }, orderBy: { version: "desc" } });
    if (!latest || (!wanted && version !== 0))
      throw new UserError("unknown_version", `There is no version ${version}.`, 404);
    const written = JSON.parse(wanted?.rules ?? "[]") as RuleContent[];
    await revertRules(change, JSON.parse(latest.rules) as RuleContent[], written);
    const published = await storeTable(change, wanted ? parseTable(wanted.body).rules : [], written);
    return [
      published,
      `Rolled back to ${wanted ? `version ${version}` : "no rules"}, published as version ${published.version}`,
    ];
  });
