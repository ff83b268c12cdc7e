import { createMatcher, isPattern } from "~client/matcher";
import { normalizePath } from "~client/path";
import { splitUrl } from "~client/url-parts";
import type { Db } from "~/base/db/db";
import { queryTuples } from "~/base/db/sql";
import type { Decision, SuggesterInput } from "~/engine/suggest/types";
import { deadPaths, livePages } from "~/steps/pages/pages.server";
import { standingOf } from "~/steps/rules/standing.server";
import type { Site } from "~/steps/sites/site";

/** All that a site knows, but for its open misses. Only what a person decided, and has not taken back, is evidence. */
export async function editorInput(db: Db, site: Site): Promise<SuggesterInput> {
  const [pages, { enabledRules, overrides }] = await Promise.all([livePages(db, site), standingOf(db, site)]);
  const rules = enabledRules.filter(({ origin }) => origin !== "auto");
  const matcher = createMatcher(rules);
  type Row = [string, string, Decision["outcome"]];
  const rows = await queryTuples<Row>(
    db.read,
    `"path", "target", "outcome"`,
    `"Decision" WHERE "siteId" = $1`,
    site.id,
  );
  const decisions = rows
    .map(([path, target, outcome]) => ({ path, target: target || null, outcome }))
    .filter(({ path, target, outcome }) => outcome === "rejected" || matcher.match(path)?.rule.target === target);
  return { pages, rules, decisions, overrides, settings: site.settings };
}

/** What may be shown to anyone. A log can hold private addresses, such as /reset/TOKEN. */
export async function visitorInput(db: Db, site: Site): Promise<SuggesterInput> {
  const input = await editorInput(db, site);
  const dead = await deadPaths(db.read, site.id);
  const chosen = (input.rules ?? [])
    .filter(({ source, target }) => target?.startsWith("/") && !isPattern(source))
    .map(({ target }) => normalizePath(splitUrl(target ?? "").path))
    .filter((path) => !dead.has(path));
  const shown = (await livePages(db, site)).filter(({ isListed }) => isListed || site.settings.suggestsLoggedPages);
  const pages = new Map([...chosen.map((path) => ({ path })), ...shown].map((page) => [page.path, page]));
  return { ...input, pages: [...pages.values()] };
}
