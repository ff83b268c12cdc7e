import { createMatcher, isPattern } from "~client/matcher";
import { normalizePath } from "~client/path";
import { splitUrl } from "~client/url-parts";
import type { Db } from "~/base/db/db";
import { queryTuples } from "~/base/db/sql";
import type { Decision, SuggesterInput } from "~/engine/suggest/types";
import { linksToMisses } from "~/steps/pages/broken-links.server";
import { loadContent } from "~/steps/pages/content.server";
import { privatePaths } from "~/steps/pages/crawl/visits.server";
import { deadPaths, livePages } from "~/steps/pages/pages.server";
import { standingOf } from "~/steps/rules/standing.server";
import type { Site } from "~/steps/sites/site";

/** All that a site knows, but for its open misses. Only what a person decided, and has not taken back, is evidence. */
export async function editorInput(db: Db, site: Site): Promise<SuggesterInput> {
  const [live, { enabledRules, overrides }] = await Promise.all([livePages(db, site), standingOf(db, site)]);
  const content = await loadContent(db.read, site.id, "live");
  const pages = live.map((page) => ({ ...content.get(page.path), ...page }));
  const former = [...(await loadContent(db.read, site.id, "former")).values()];
  const links = [...(await linksToMisses(db.read, site.id))];
  const linkTexts = new Map(
    links.map(([path, all]) => [path, [...new Set(all.map(({ text }) => text))].filter(Boolean)]),
  );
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
  return { pages, former, linkTexts, rules, decisions, overrides, settings: site.settings };
}

/** What may be shown to anyone. A log can hold private addresses, such as /reset/TOKEN. */
export async function visitorInput(db: Db, site: Site): Promise<SuggesterInput> {
  const input = await editorInput(db, site);
  const dead = await deadPaths(db.read, site.id);
  const chosen = (input.rules ?? [])
    .filter(({ source, target }) => target?.startsWith("/") && !isPattern(source))
    .map(({ target }) => normalizePath(splitUrl(target ?? "").path))
    .filter((path) => !dead.has(path));
  const listed = new Set((await livePages(db, site)).flatMap(({ path, isListed }) => (isListed ? path : [])));
  const shown = input.pages.filter(({ path }) => listed.has(path) || site.settings.suggestsLoggedPages);
  const pages = new Map([...chosen.map((path) => ({ path })), ...shown].map((page) => [page.path, page]));
  for (const path of await privatePaths(db.read, site.id)) pages.delete(path);
  // A former page may have been private, and a reason would quote it.
  return { ...input, pages: [...pages.values()], former: [], linkTexts: undefined };
}
