// What an editor can do with the misses in the queue. Doing the same again changes nothing.
import { exactSource, sourceKey } from "~client/matcher";
import type { Db } from "~/base/db/db";
import { counted } from "~/base/words";
import type { Offer } from "~/engine/clusters/pattern-set";
import { type Change, changeSite, type Done, type Editing } from "~/steps/rules/change.server";
import { type Choice, recordDecisions, recordRejections } from "~/steps/rules/decisions.server";
import { addRules, type Confirmation, contentOf } from "~/steps/rules/edit.server";
import { planRules } from "~/steps/rules/import-rules.server";
import { putOverrides, removeOverrides } from "~/steps/rules/overrides.server";
import { loadOverrides } from "~/steps/rules/store.server";
import { describeRule } from "~/steps/rules/stored-rule";
import type { Site } from "~/steps/sites/site";

const named = (paths: string[]): string | undefined => (paths.length === 1 ? paths[0] : counted(paths.length, "path"));

/** What an editor has decided at once. */
export interface Decisions {
  /** A choice with no target marks its path gone. */
  choices?: Choice[];
  patterns?: Offer[];
  ignored?: string[];
}

type Options = Confirmation & { status?: number };

async function makeRules(
  change: Change,
  { choices = [], patterns = [] }: Decisions,
  options: Options,
): Promise<string[]> {
  const ruleFor = (source: string, target: string | null) =>
    contentOf(change, { source, target, status: target === null ? 410 : options.status });
  const decided = choices.map(({ path, target }) => {
    const rule = ruleFor(exactSource(path), target);
    return { path, target: rule.target, rule };
  });
  const wide = patterns.map(({ source, target }) => ruleFor(source, target));
  const written = await addRules(change, [...wide, ...decided.map(({ rule }) => rule)], options);
  const redirected = decided.filter(({ target }) => target !== null);
  const gone = decided.filter(({ target }) => target === null);
  await recordDecisions(change, redirected, "approved");
  await recordDecisions(change, gone, "gone");
  if (written.length === 0) return [];
  const approved = [...wide, ...redirected.map(({ rule }) => rule)];
  const kinds = [
    wide.length > 0 && counted(wide.length, "pattern"),
    redirected.length > 0 && counted(redirected.length, "redirect"),
  ];
  return [
    approved[0]
      ? `Approved ${approved.length === 1 ? describeRule(approved[0]) : kinds.filter(Boolean).join(" and ")}`
      : "",
    gone.length > 0 ? `Marked ${named(gone.map(({ path }) => path))} gone (410)` : "",
  ];
}

async function makeIgnores(change: Change, ignored: string[] = []): Promise<string> {
  if (ignored.length === 0) return "";
  const overrides = await loadOverrides(change.tx, change.site.id);
  const known = new Set(overrides.flatMap(({ type, source }) => (type === "ignore" ? source : [])));
  const paths = ignored.filter((path) => !known.has(exactSource(path)));
  if (paths.length === 0) return "";
  await putOverrides(
    change,
    paths.map((path) => ({ type: "ignore", source: exactSource(path), target: null, threshold: null })),
  );
  return `Ignored ${named(paths)}`;
}

/** One change, so one undo takes it all back. */
export const settle = (editing: Editing, decisions: Decisions, options: Options = {}): Promise<Done> =>
  changeSite(editing, async (change) =>
    [...(await makeRules(change, decisions, options)), await makeIgnores(change, decisions.ignored)]
      .filter(Boolean)
      .join(". "),
  );

export const approve = (editing: Editing, choices: Choice[], options?: Options): Promise<Done> =>
  settle(editing, { choices }, options);

export const ignore = (editing: Editing, ignored: string[]): Promise<Done> => settle(editing, { ignored });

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

export const stopIgnoring = (editing: Editing, paths: string[]): Promise<Done> =>
  changeSite(editing, async (change) => {
    const keys = new Set(paths.map((path) => sourceKey(exactSource(path))));
    const overrides = await loadOverrides(change.tx, change.site.id);
    const ignoring = overrides.filter(({ type, source }) => type === "ignore" && keys.has(sourceKey(source)));
    await removeOverrides(change, ignoring);
    return ignoring.length > 0 ? `Put ${named(paths)} back in the queue` : undefined;
  });

/** Sets aside the fixes that would fail a check, so that one of them does not stop a bulk approval. */
export async function approvable<Fix extends Choice>(db: Db, site: Site, fixes: Fix[]) {
  const { rejected } = await planRules(
    db.read,
    site,
    fixes.map(({ path, target }, line) => ({
      line,
      source: exactSource(path),
      target,
      status: target === null ? 410 : undefined,
    })),
  );
  const reasons = new Map(rejected.map(({ line, reason }) => [line, reason.replace(/^Line \d+/, "Another fix")]));
  return {
    fit: fixes.filter((_fix, line) => !reasons.has(line)),
    unfit: [...reasons].map(([line, reason]) => ({ ...fixes[line]!, reason })),
  };
}
