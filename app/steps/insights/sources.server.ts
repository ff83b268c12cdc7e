import { entryOf } from "~/base/counting";
import type { DayRange } from "~/base/days";
import type { Store } from "~/base/db/db";
import { missPath } from "~/engine/paths/request-path";
import type { SourceKind } from "~/engine/paths/source-kind";
import { linksToMisses } from "~/steps/pages/broken-links.server";
import { crawlStatus } from "~/steps/pages/crawl/state.server";
import { eachCount, type IndexedMiss } from "~/steps/queue/indexed-miss";
import type { SiteView } from "~/steps/queue/site-view.server";

export interface LinkingPage {
  /** A page's URL; for search engines and assistants, a host. */
  referrer: string;
  hits: number;
  links: { miss: IndexedMiss; hits: number; text?: string }[];
}

/** What the crawl found: by missing path, the pages that link to it. */
interface CrawledLinks {
  origin: string;
  links: Map<string, { from: string; text: string }[]>;
}

export async function crawledLinks(store: Store, siteId: number): Promise<CrawledLinks> {
  const url = (await crawlStatus(store, siteId))?.url;
  return { origin: url ? new URL(url).origin : "", links: await linksToMisses(store, siteId) };
}

const byHits = (a: { hits: number }, b: { hits: number }): number => b.hits - a.hits;

/** Broken links by the page that holds them. A link stays listed once it is redirected, as it is still worth mending. */
export function brokenLinks(
  view: SiteView,
  kind: SourceKind,
  range: DayRange,
  crawled: CrawledLinks = { origin: "", links: new Map() },
): { pages: LinkingPage[]; hitsByKind: Record<SourceKind, number> } {
  const hitsByKind = { internal: 0, external: 0, search: 0, ai: 0 };
  const found = new Map<string, Map<IndexedMiss, number>>();
  // A page that visitors came from and the crawl read is one page, however its address is spelled.
  const urlByPath = new Map<string, string>();
  const ownPage = (url: string): string => entryOf(urlByPath, missPath(url, []) ?? url, () => url);
  const texts = new Map<string, string>();
  for (const miss of view.misses) {
    if (miss.kind === "probe" || miss.state === "live" || miss.state === "ignored") continue;
    for (const { from, text } of (kind === "internal" && crawled.links.get(miss.path)) || []) {
      const url = ownPage(crawled.origin + from);
      entryOf(found, url, () => new Map<IndexedMiss, number>()).set(miss, 0);
      texts.set(`${url} ${miss.id}`, text);
    }
    eachCount(miss.referrers, range, (place, hits) => {
      const source = view.referrerAt(place);
      hitsByKind[source.kind] += hits;
      if (source.kind !== kind) return;
      const referrer =
        kind === "search" || kind === "ai" ? source.host : kind === "internal" ? ownPage(source.url) : source.url;
      const links = found.get(referrer) ?? new Map<IndexedMiss, number>();
      found.set(referrer, links.set(miss, (links.get(miss) ?? 0) + hits));
    });
  }
  const pages = [...found].map(([referrer, byMiss]) => {
    const links = [...byMiss]
      .map(([miss, hits]) => ({ miss, hits, text: texts.get(`${referrer} ${miss.id}`) }))
      .sort(byHits);
    return { referrer, links, hits: links.reduce((sum, { hits }) => sum + hits, 0) };
  });
  return { pages: pages.sort(byHits), hitsByKind };
}
