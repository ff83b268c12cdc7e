import type { DayRange } from "~/base/days";
import type { SourceKind } from "~/engine/paths/source-kind";
import { eachCount, type IndexedMiss } from "~/steps/queue/indexed-miss";
import type { SiteView } from "~/steps/queue/site-view.server";

export interface LinkingPage {
  /** A page's URL; for search engines and assistants, a host. */
  referrer: string;
  hits: number;
  links: { miss: IndexedMiss; hits: number }[];
}

const byHits = (a: { hits: number }, b: { hits: number }): number => b.hits - a.hits;

/** Broken links by the page that holds them. A link stays listed once it is redirected, as it is still worth mending. */
export function brokenLinks(
  view: SiteView,
  kind: SourceKind,
  range: DayRange,
): { pages: LinkingPage[]; hitsByKind: Record<SourceKind, number> } {
  const hitsByKind = { internal: 0, external: 0, search: 0, ai: 0 };
  const found = new Map<string, Map<IndexedMiss, number>>();
  for (const miss of view.misses) {
    if (miss.kind === "probe" || miss.state === "live" || miss.state === "ignored") continue;
    eachCount(miss.referrers, range, (place, hits) => {
      const source = view.referrerAt(place);
      hitsByKind[source.kind] += hits;
      if (source.kind !== kind) return;
      const referrer = kind === "search" || kind === "ai" ? source.host : source.url;
      const links = found.get(referrer) ?? new Map<IndexedMiss, number>();
      found.set(referrer, links.set(miss, (links.get(miss) ?? 0) + hits));
    });
  }
  const pages = [...found].map(([referrer, byMiss]) => {
    const links = [...byMiss].map(([miss, hits]) => ({ miss, hits })).sort(byHits);
    return { referrer, links, hits: links.reduce((sum, { hits }) => sum + hits, 0) };
  });
  return { pages: pages.sort(byHits), hitsByKind };
}
