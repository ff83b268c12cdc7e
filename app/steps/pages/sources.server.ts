import type { Db } from "~/base/db/db";
import { isUserError, UserError } from "~/base/errors";
import { bareHost, parseHttpUrl, type Reach } from "~/base/network/guarded-request.server";
import { counted } from "~/base/words";
import { hostNameOf, hostsOf, ownsHost } from "~/engine/paths/hosts";
import { missPath, splitTarget } from "~/engine/paths/request-path";
import type { ListedPage, PageList } from "~/formats/pages/page-list";
import { collectFromFile, collectFromUrl } from "~/formats/pages/sitemaps/collect.server";
import { lockSite } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";
import { addListings, dropListings, forgetSource, listedPaths } from "./listings.server";

const MAX_TITLE_LENGTH = 300;
const PROBLEMS_KEPT = 10;

export interface PagesAdded {
  kind: string;
  found: number;
  added: number;
  removed: number;
  problems: string[];
}

export interface PageSourceInput extends PageList {
  kind: string;
  location: string;
  /** The source lists all its pages, so one that it no longer lists is gone. */
  isWhole: boolean;
  isTrusted?: boolean;
}

/** The site's own pages, as paths. A sitemap's own host counts as the site's, as on a staging server. */
function ownPages(site: Site, { pages, problems, location }: PageSourceInput): PageList {
  const sourceHost = location.includes("://") ? hostNameOf(location) : undefined;
  const isOwn = (host: string): boolean => hostsOf(site).length === 0 || host === sourceHost || ownsHost(site, host);
  const byPath = new Map<string, ListedPage>();
  const skipped = new Map<string, number>();
  for (const page of pages) {
    const host = splitTarget(page.path)?.host;
    const path = missPath(page.path, site.settings.queryKeys);
    const isPath = path !== undefined && !/^\/[/\\]/.test(path);
    const why = !isPath
      ? "not a path, or too long"
      : host !== undefined && !isOwn(hostNameOf(host) ?? "")
        ? `on ${host}, which is not a host of this site`
        : undefined;
    if (why) skipped.set(why, (skipped.get(why) ?? 0) + 1);
    else if (path) byPath.set(path, { path, title: page.title?.slice(0, MAX_TITLE_LENGTH).replace(/\p{C}/gu, " ") });
  }
  return {
    pages: [...byPath.values()],
    problems: [
      ...problems,
      ...[...skipped].map(([why, count]) => `Skipped ${counted(count, "entry", "entries")}: ${why}.`),
    ],
  };
}

export async function storeSource(db: Db, site: Site, source: PageSourceInput): Promise<PagesAdded> {
  const { pages, problems } = ownPages(site, source);
  if (pages.length === 0)
    throw new UserError(
      "no_pages",
      `No page was found in ${source.location}. ${problems.slice(0, 3).join(" ")}`.trim(),
      422,
    );
  const { kind, location, isTrusted } = source;
  const now = new Date();
  const state = {
    kind,
    isTrusted,
    checkedAt: now,
    refreshedAt: now,
    problem: problems.slice(0, PROBLEMS_KEPT).join("\n") || null,
  };
  return db.write(async (tx) => {
    const changeSeq = await lockSite(tx, site.id);
    const key = { siteId: site.id, location };
    const { id } = await tx.pageSource.upsert({
      where: { siteId_location: key },
      create: { ...key, ...state },
      update: state,
    });
    const listing = { tx, siteId: site.id, changeSeq, sourceId: id };
    const paths = new Set(pages.map(({ path }) => path));
    const dropped = source.isWhole ? (await listedPaths(listing)).filter((path) => !paths.has(path)) : [];
    await dropListings(listing, dropped);
    return { kind, found: pages.length, added: await addListings(listing, pages), removed: dropped.length, problems };
  });
}

/** A sitemap takes the place of its earlier version. A plain list only adds. */
export async function addPagesFromFile(
  db: Db,
  site: Site,
  file: { name: string; bytes: Uint8Array },
  reach: Reach,
): Promise<PagesAdded> {
  const found = await collectFromFile(file.bytes, reach);
  return storeSource(db, site, { ...found, location: file.name, isWhole: found.isWhole && found.kind === "sitemap" });
}

export const SITEMAP_URL = "sitemap URL";

/** A failure is noted on the source, and leaves its pages as they were. */
export async function addPagesFromUrl(
  db: Db,
  site: Site,
  address: string,
  reach: Reach & { isTrusted?: boolean },
): Promise<PagesAdded> {
  const url = parseHttpUrl(/^[a-z][\w+.-]*:(?!\d)/i.test(address) ? address : `https://${address}`);
  const allowPrivate = reach.isTrusted ? [...reach.allowPrivate, bareHost(url)] : reach.allowPrivate;
  try {
    const found = await collectFromUrl(url, { ...reach, allowPrivate });
    return await storeSource(db, site, { ...found, kind: SITEMAP_URL, location: url.href, isTrusted: reach.isTrusted });
  } catch (error) {
    if (!isUserError(error)) throw error;
    const where = { siteId: site.id, location: url.href };
    await db.write((tx) =>
      tx.pageSource.updateMany({ where, data: { checkedAt: new Date(), problem: error.message } }),
    );
    throw error;
  }
}

export async function removeSource(db: Db, site: Site, sourceId: number): Promise<void> {
  await db.write(async (tx) => {
    const changeSeq = await lockSite(tx, site.id);
    if (await tx.pageSource.count({ where: { id: sourceId, siteId: site.id } }))
      await forgetSource({ tx, siteId: site.id, changeSeq, sourceId });
  });
}

export function describePagesAdded({ kind, found, added, removed }: PagesAdded): string {
  const gone = removed > 0 ? `, ${removed} no longer listed` : "";
  return `Found ${counted(found, "page")} in the ${kind.replace(SITEMAP_URL, "sitemap")}: ${added} new${gone}.`;
}

export async function listSources(db: Db, site: Site) {
  const sources = await db.read.pageSource.findMany({
    where: { siteId: site.id },
    include: { _count: true },
    orderBy: { id: "asc" },
  });
  return sources.map(({ id, kind, location, problem, refreshedAt, checkedAt, _count }) => {
    return {
      id,
      kind,
      location,
      problem,
      isUrl: kind === SITEMAP_URL,
      pages: _count.listings,
      refreshedAt: (refreshedAt ?? checkedAt).getTime(),
    };
  });
}
