// What an editor can do with the misses in the queue. Doing the same again changes nothing.
import { exactSource, sourceKey } from "~client/matcher";
import type { Db } from "~/base/db/db";
import { counted } from "~/base/words";
import { changeSite, type Done, type Editing } from "~/steps/rules/change.server";
import { type Choice, recordDecisions, recordRejections } from "~/steps/rules/decisions.server";
import { addRules, type Confirmation, contentOf } from "~/steps/rules/edit.server";
import { planRules } from "~/steps/rules/import-rules.server";
import { putOverrides, removeOverrides } from "~/steps/rules/overrides.server";
import { loadOverrides } from "~/steps/rules/store.server";
import { describeRule } from "~/steps/rules/stored-rule";
import type { Site } from "~/steps/sites/site";

const named = (paths: string[]): string | undefined => (paths.length === 1 ? paths[0] : counted(paths.length, "path"));

/** A choice with no target marks its path gone. */
export const approve = (
  editing: Editing,
  choices: Choice[],
  options: Confirmation & { status?: number } = {},
): Promise<Done> =>
  changeSite(editing, async (change) => {
    const decided = choices.map(({ path, target }) => {
      const rule = contentOf(change, {
        source: exactSource(path),
        target,
        status: target === null ? 410 : options.status,
      });
      return { path, target: rule.target, rule };
    });
    const [first] = decided;
    if (!first) return undefined;
    const written = await addRules(
      change,
      decided.map(({ rule }) => rule),
      options,
    );
    const redirected = decided.filter(({ target }) => target !== null);
    await recordDecisions(change, redirected, "approved");
    await recordDecisions(
      change,
      decided.filter(({ target }) => target === null),
      "gone",
    );
    if (written.length === 0) return undefined;
    if (redirected.length === 0) return `Marked ${named(choices.map(({ path }) => path))} gone (410)`;
    return `Approved ${decided.length === 1 ? describeRule(first.rule) : counted(decided.length, "redirect")}`;
  });

export const reject = (editing: Editing, rejected: { path: string; target: string }[]): Promise<Done> =>
  changeSite(editing, async (change) => {
    const earlier = await change.tx.decision.findMany({ where: { siteId: change.site.id, outcome: "rejected" } });
    const known = new Set(earlier.map(({ path, target }) => `${path} ${target}`));
    const suggestions = rejected.filter(({ path, target }) => !known.has(`${path} ${target}`));
    await recordRejections(change, suggestions);
    const [first] = suggestions;
    return (
      first &&
      `Rejected ${suggestions.length === 1 ? `${first.target} for ${first.path}` : counted(suggestions.length, "suggestion")}`
    );
  });

export const ignore = (editing: Editing, ignored: string[]): Promise<Done> =>
  changeSite(editing, async (change) => {
    const overrides = await loadOverrides(change.tx, change.site.id);
    const known = new Set(overrides.flatMap(({ type, source }) => (type === "ignore" ? source : [])));
    const paths = ignored.filter((path) => !known.has(exactSource(path)));
    if (paths.length === 0) return undefined;
    await putOverrides(
      change,
      paths.map((path) => ({ type: "ignore", source: exactSource(path), target: null, threshold: null })),
    );
    return `Ignored ${named(paths)}`;
  });

export const stopIgnoring = (editing: Editing, paths: string[]): Promise<Done> =>
  changeSite(editing, async (change) => {
    const keys = new Set(paths.map((path) => sourceKey(exactSource(path))));
    const overrides = await loadOverrides(change.tx, change.site.id);
    const ignoring = overrides.filter(({ type, source }) => type === "ignore" && keys.has(sourceKey(source)));
    await removeOverrides(change, ignoring);
    return ignoring.length > 0 ? `Put ${named(paths)} back in the queue` : undefined;
  });

/** Sets aside the fixes that would fail a check, so that one of them does not stop a bulk approval. */
export async function approvable<Fix extends { path: string; target: string }>(db: Db, site: Site, fixes: Fix[]) {
  const { rejected } = await planRules(
    db.read,
    site,
    fixes.map(({ path, target }, line) => ({ line, source: exactSource(path), target })),
  );
  const reasons = new Map(rejected.map(({ line, reason }) => [line, reason.replace(/^Line \d+/, "Another fix")]));
  return {
    fit: fixes.filter((_fix, line) => !reasons.has(line)),
    unfit: [...reasons].map(([line, reason]) => ({ path: fixes[line]?.path ?? "", reason })),
  };
}
