import type { Db, Store } from "~/base/db/db";
import { queryTuples } from "~/base/db/sql";
import { perRevision } from "~/steps/sites/revision-cache";
import type { Site } from "~/steps/sites/site";
import { eachContent } from "./content.server";

export interface LivePage {
  path: string;
  title?: string;
  hits: number;
  isListed: boolean;
}

const LIVE = `"Page" WHERE "siteId" = $1 AND "isLive"`;

export const livePaths = async (store: Store, siteId: number): Promise<string[]> =>
  (await queryTuples<[string]>(store, `"path"`, LIVE, siteId)).flat().sort();

export const livePages = (db: Db, site: Site): Promise<LivePage[]> =>
  perRevision(db, site, "pages", async () => {
    type Row = [string, string | null, number, boolean | number];
    const rows = await queryTuples<Row>(db.read, `"path", "title", "hits", "isListed"`, LIVE, site.id);
    return rows
      .map(([path, title, hits, listed]) => ({ path, title: title ?? undefined, hits, isListed: Boolean(listed) }))
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  });

/** Paths that were pages and no longer are, and paths that fail and never were. */
export async function deadPaths(store: Store, siteId: number): Promise<Set<string>> {
  const pages = await queryTuples<[string]>(store, `"path"`, `"Page" WHERE "siteId" = $1 AND NOT "isLive"`, siteId);
  const failing = `"Miss" m WHERE "siteId" = $1 AND "lastConfirmedAt" > 0 AND NOT EXISTS
    (SELECT 1 FROM "Page" p WHERE p."siteId" = m."siteId" AND p."path" = m."path")`;
  return new Set([...pages, ...(await queryTuples<[string]>(store, `"path"`, failing, siteId))].flat());
}

function holding(text: string): (page: { path: string; title?: string }) => boolean {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  return ({ path, title = "" }) => words.every((word) => `${path} ${title}`.toLowerCase().includes(word));
}

/** Live pages whose path or title holds every word, the most visited and the shortest first. */
export async function searchPages(db: Db, site: Site, text: string): Promise<LivePage[]> {
  return (await livePages(db, site))
    .filter(holding(text))
    .sort((a, b) => b.hits - a.hits || a.path.length - b.path.length);
}

/** Pages that are no longer live, whose path or title holds the text. */
export async function searchFormerPages(
  store: Store,
  siteId: number,
  text: string,
): Promise<{ path: string; title?: string }[]> {
  const from = `"Page" WHERE "siteId" = $1 AND "isLive" = FALSE`;
  const dead = await queryTuples<[string, string | null]>(store, `"path", "title"`, from, siteId);
  const pages = new Map(dead.map(([path, title]) => [path, { path, title: title ?? undefined }]));
  for await (const { path, title } of eachContent(store, siteId, "former")) pages.set(path, { path, title });
  return [...pages.values()].filter(holding(text)).sort((a, b) => (a.path < b.path ? -1 : 1));
}
