import { createMatcher, isPattern } from "~client/matcher";
import { normalizePath, pathKey } from "~client/path";
import type { Rule } from "~client/table";
import type { Store } from "~/base/db/db";
import { counted } from "~/base/words";
import { livePaths } from "~/steps/pages/pages.server";

/** Up to this many exact rules are looked up page by page; more than that, and every page is loaded. */
const FEW_RULES = 100;

async function pagesAtRisk(store: Store, siteId: number, rules: Rule[]): Promise<string[]> {
  if (
    rules.length > FEW_RULES ||
    rules.some(({ source, ignoreCase }) => ignoreCase || isPattern(source) || source.includes("?"))
  ) {
    return livePaths(store, siteId);
  }
  const spellings = rules.flatMap(({ source }) => [normalizePath(source), pathKey(source), `${pathKey(source)}/`]);
  const pages = await store.page.findMany({
    where: { siteId, isLive: true, path: { in: spellings } },
    select: { path: true },
  });
  return pages.map(({ path }) => path);
}

/** The live pages that each rule would take visitors away from, by the rule's source. */
export async function hiddenPages(store: Store, siteId: number, rules: Rule[]): Promise<Map<string, string[]>> {
  const matcher = createMatcher(rules);
  const hidden = new Map<string, string[]>();
  for (const page of await pagesAtRisk(store, siteId, rules)) {
    const source = matcher.match(page)?.rule.source;
    if (source === undefined) continue;
    if (!hidden.get(source)?.push(page)) hidden.set(source, [page]);
  }
  return hidden;
}

export function describeHidden(source: string, pages: string[]): string {
  if (!isPattern(source)) return `${pages[0]} is a live page, and this rule would hide it.`;
  return `${source} would hide ${counted(pages.length, "live page")}, such as ${pages.slice(0, 3).join(", ")}.`;
}
