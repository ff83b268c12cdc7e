import { normalizePath } from "~client/path";
import { cacheOn, type Db } from "~/base/db/db";
import { hostsOf, withoutWww } from "~/engine/paths/hosts";
import { referrerKind } from "~/engine/paths/referrer";
import type { SourceKind } from "~/engine/paths/source-kind";
import { livePages } from "~/steps/pages/pages.server";
import type { Site } from "~/steps/sites/site";

export interface Referrer {
  url: string;
  host: string;
  kind: SourceKind;
}

/** It takes this many live pages among a host's referrers to believe that the host is the site's own. */
const PAGES_TO_GUESS_HOST = 2;

const hostOf = (url: string): string => withoutWww(/^https?:\/\/([^/:]+)/.exec(url)?.[1] ?? url);

/** For a site with no name yet: the host whose referrers are most often this site's pages. */
export async function guessHost(db: Db, site: Site, referrers: string[]): Promise<string | undefined> {
  const pages = new Set((await livePages(db, site)).map(({ path }) => path));
  const pagesByHost = new Map<string, Set<string>>();
  for (const url of referrers) {
    const [host, path] = [hostOf(url), normalizePath(url.replace(/^https?:\/\/[^/]+/, ""))];
    // A search engine's /search may be a page here too.
    if (path === "/" || !pages.has(path) || referrerKind(host) !== "other") continue;
    pagesByHost.set(host, (pagesByHost.get(host) ?? new Set<string>()).add(path));
  }
  const [best] = [...pagesByHost].sort((a, b) => b[1].size - a[1].size);
  return best && best[1].size >= PAGES_TO_GUESS_HOST ? best[0] : undefined;
}

/** Looks up a referrer by its place in the list, which may grow. */
export async function referrersOf(db: Db, site: Site, urls: string[]): Promise<(place: number) => Referrer> {
  const named = hostsOf(site);
  const own = named.length > 0 ? named.map(withoutWww) : [await guessHost(db, site, urls)];
  const cache = cacheOn(db, `referrers:${site.id}`, () => ({ urls, own: "", known: [] as Referrer[] }));
  if (cache.urls !== urls || cache.own !== own.join()) Object.assign(cache, { urls, own: own.join(), known: [] });
  const { known } = cache;

  function describe(url: string): Referrer {
    const host = hostOf(url);
    const kind = own.includes(host) ? "internal" : referrerKind(host);
    return { url, host, kind: kind === "other" ? "external" : kind };
  }
  return (place) => {
    while (known.length <= place) known.push(describe(urls[known.length] ?? ""));
    return known[place]!;
  };
}
