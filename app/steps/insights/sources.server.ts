import { entryOf } from "~/base/counting";
import type { DayRange } from "~/base/days";
import { queryTuples } from "~/base/db/sql";
import { missPath } from "~/engine/paths/request-path";
import type { SourceKind } from "~/engine/paths/source-kind";
import { missIds } from "~/steps/intake/counts/misses.server";
import { HITS, ORIGIN } from "~/steps/intake/counts/totals.server";
import { linksToMisses } from "~/steps/pages/broken-links.server";
import { crawlStatus } from "~/steps/pages/crawl/state.server";
import { MOST_MISSES_LISTED } from "~/steps/queue/clusters.server";
import { listMisses, type MissWithPath, withPaths } from "~/steps/queue/misses.server";
import type { Queue } from "~/steps/queue/queue.server";
import { referrerReader, referrersOf, referringOrigins } from "~/steps/queue/referrers.server";
import type { Selection } from "~/steps/queue/selection.server";

export interface LinkingPage {
  /** A page's URL; for search engines and assistants, a host. */
  referrer: string;
  hits: number;
  links: { miss: MissWithPath; hits: number; text?: string }[];
}

const byHits = (a: { hits: number }, b: { hits: number }): number => b.hits - a.hits;

/** A link stays listed once it is redirected, as it is still worth mending. */
async function worthMending(queue: Queue, selection: Selection, limit: number): Promise<MissWithPath[]> {
  const [open, ruled] = [
    await listMisses(queue, { ...selection, state: "open", sort: "hits" }, { limit }),
    await listMisses(queue, { ...selection, state: "ruled", sort: "hits" }, { limit }),
  ];
  return withPaths(queue, [...open, ...ruled].sort((a, b) => b.rank - a.rank).slice(0, limit));
}

/** What the crawl found: the site's own pages that link to a miss. */
async function crawledLinks(queue: Queue): Promise<{ url: string; text: string; miss: MissWithPath }[]> {
  const { db, site } = queue;
  const start = (await crawlStatus(db.read, site.id))?.url;
  const origin = start ? new URL(start).origin : "";
  const links = await linksToMisses(db.read, site.id);
  const ids = [...(await missIds(db.read, site.id, [...links.keys()])).values()];
  return (await worthMending(queue, { ids }, ids.length)).flatMap((miss) =>
    (links.get(miss.path) ?? []).map(({ from, text }) => ({ url: origin + from, text, miss })),
  );
}

/** Broken links by the page that holds them. `isCut` says that only those to the `most` busiest misses are listed. */
export async function brokenLinks(
  queue: Queue,
  kind: SourceKind,
  range: DayRange,
  most = MOST_MISSES_LISTED,
): Promise<{ pages: LinkingPage[]; isCut: boolean }> {
  const found = new Map<string, Map<number, LinkingPage["links"][number]>>();
  const linkOf = (referrer: string, miss: MissWithPath) =>
    entryOf(
      entryOf(found, referrer, () => new Map<number, LinkingPage["links"][number]>()),
      miss.id,
      (): LinkingPage["links"][number] => ({ miss, hits: 0 }),
    );
  // A page that visitors came from and the crawl read is one page, however its address is spelled.
  const urlByPath = new Map<string, string>();
  const ownPage = (url: string): string => entryOf(urlByPath, missPath(url, []) ?? url, () => url);
  for (const { url, text, miss } of kind === "internal" ? await crawledLinks(queue) : [])
    linkOf(ownPage(url), miss).text = text;

  const misses = await worthMending(queue, { source: kind, range }, most + 1);
  const isCut = misses.splice(most).length > 0;
  const byId = new Map(misses.map((miss) => [miss.id, miss]));
  const read = await referrerReader(queue);
  for (const [id, url, hits] of await referrersOf(queue, [...byId.keys()], range, kind)) {
    const referrer = kind === "internal" ? ownPage(url) : kind === "external" ? url : read(url).host;
    linkOf(referrer, byId.get(id)!).hits += hits;
  }
  const pages = [...found].map(([referrer, byMiss]) => {
    const links = [...byMiss.values()].sort((a, b) => byHits(a, b) || a.miss.id - b.miss.id);
    return { referrer, links, hits: links.reduce((sum, { hits }) => sum + hits, 0) };
  });
  return { pages: pages.sort((a, b) => byHits(a, b) || (a.referrer < b.referrer ? -1 : 1)), isCut };
}

/** The visits that each kind of source sent along broken links. One to a path that is ignored or live again is not broken. */
export async function hitsBySource(queue: Queue, range: DayRange): Promise<Record<SourceKind, number>> {
  const hitsByKind = { internal: 0, external: 0, search: 0, ai: 0 };
  for (const { kind, hits } of await referringOrigins(queue, range)) hitsByKind[kind] += hits;
  const unbroken = `(SELECT ${ORIGIN} AS "origin", SUM(${HITS}) AS "hits" FROM "MissReferrer" WHERE "day" BETWEEN $2 AND $3
    AND "missId" IN (SELECT "missId" FROM "QueueEntry" WHERE "siteId" = $1 AND "state" IN ('ignored', 'live') AND "kind" <> 'probe')
    GROUP BY 1) AS sums`;
  const rows = await queryTuples<[string, number]>(
    queue.db.read,
    `"origin", "hits"`,
    unbroken,
    queue.site.id,
    range.from,
    range.to,
  );
  const read = await referrerReader(queue);
  for (const [origin, hits] of rows) hitsByKind[read(origin).kind] -= hits;
  return hitsByKind;
}
