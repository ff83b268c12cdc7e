import { execute, executeForRows, insertRows, query, queryTuples } from "~/base/db/sql";
import { isTemplate } from "~/engine/paths/request-path";
import type { ListedPage } from "~/formats/pages/page-list";
import { type Locked, markRevised } from "~/steps/sites/lock.server";
import { saveContent } from "./content.server";
import { queueFindings } from "./evidence.server";
import { asRows, GIVEN_PATHS } from "./given-paths";
import { refreshLiveness } from "./liveness.server";

export type Listing = Locked & { sourceId: number };

export const listedPaths = async ({ tx, sourceId }: Listing): Promise<string[]> =>
  (await queryTuples<[string]>(tx, `"path"`, `"PageListing" WHERE "sourceId" = $1`, sourceId)).flat();

/** A source's row, made or brought up to date. In plain SQL, so that a crawl does not wait for Prisma to load. */
export async function openSource(
  locked: Locked,
  {
    kind,
    location,
    isTrusted = false,
    problem = null,
  }: { kind: string; location: string; isTrusted?: boolean; problem?: string | null },
): Promise<Listing> {
  const now = new Date().toISOString().replace("Z", "+00:00");
  const sql = `INSERT INTO "PageSource" ("siteId", "location", "kind", "isTrusted", "problem", "checkedAt", "refreshedAt")
    VALUES ($1, $2, $3, $4, $5, $6, $6) ON CONFLICT ("siteId", "location") DO UPDATE SET "kind" = $3, "problem" = $5,
    "isTrusted" = "PageSource"."isTrusted" OR $4, "checkedAt" = $6, "refreshedAt" = $6 RETURNING "id"`;
  const [row] = await query<{ id: number }>(locked.tx, sql, locked.siteId, location, kind, isTrusted, problem, now);
  return { ...locked, sourceId: row?.id ?? 0 };
}

/** Puts known pages on a source's list, which lets visitors be offered them. */
export async function listPages({ tx, siteId, sourceId }: Listing, paths: string[]): Promise<void> {
  const rows = paths.map((path) => [sourceId, path]);
  await insertRows(tx, "PageListing", { sourceId: "INTEGER", path: "TEXT" }, rows, "DO NOTHING");
  const sql = `UPDATE "Page" SET "isListed" = TRUE WHERE "siteId" = $2 AND NOT "isListed" AND "path" IN ${GIVEN_PATHS}`;
  await executeForRows(tx, sql, asRows(paths), siteId);
}

const VOUCH = `UPDATE "Page" SET "listedAt" = GREATEST(m."lastConfirmedAt", m."lastBeaconAt") FROM "Miss" m
  WHERE m."siteId" = $2 AND m."path" IN ${GIVEN_PATHS} AND "Page"."siteId" = $2 AND "Page"."path" = m."path"`;

/** A list speaks for these pages, against the 404s that have been reported so far. */
export async function vouchFor({ tx, siteId, changeSeq }: Locked, paths: string[]): Promise<void> {
  await executeForRows(tx, VOUCH, asRows(paths), siteId);
  await refreshLiveness(tx, siteId, changeSeq, paths);
}

/** It vouches for the pages that it did not list before; with `vouchesAnew`, for all. */
export async function addListings(listing: Listing, pages: ListedPage[], vouchesAnew: boolean): Promise<void> {
  const { tx, siteId } = listing;
  const known = new Set(await listedPaths(listing));
  const paths = pages.map(({ path }) => path);
  const fresh = paths.filter((path) => !known.has(path));

  const rows = pages.map(({ path, title }) => [siteId, path, title ?? null]);
  const retitle = `("siteId", "path") DO UPDATE SET "title" = excluded."title" WHERE excluded."title" <> COALESCE("Page"."title", '')`;
  const written = await insertRows(tx, "Page", { siteId: "INTEGER", path: "TEXT", title: "TEXT" }, rows, retitle);
  await listPages(listing, fresh);
  await vouchFor(listing, vouchesAnew ? paths : fresh);
  if (written + fresh.length + (await saveContent(tx, siteId, pages)) > 0) await markRevised(tx, siteId);
}

const UNLISTED = `"siteId" = $2 AND "path" IN ${GIVEN_PATHS} AND NOT EXISTS (SELECT 1 FROM "PageSource" s
  JOIN "PageListing" l ON l."sourceId" = s."id" WHERE s."siteId" = $2 AND l."path" = "Page"."path")`;

async function unlist(
  { tx, siteId, changeSeq, sourceId }: Listing,
  paths: string[],
  settle: () => Promise<unknown>,
): Promise<void> {
  if (paths.length === 0) return;
  await executeForRows(
    tx,
    `DELETE FROM "PageListing" WHERE "sourceId" = $2 AND "path" IN ${GIVEN_PATHS}`,
    asRows(paths),
    sourceId,
  );
  await settle();
  await refreshLiveness(tx, siteId, changeSeq, paths);
  await markRevised(tx, siteId);
}

/** The source no longer lists these pages. Unless another one does, they have vanished, until they are seen working. */
export async function dropListings(listing: Listing, paths: string[]): Promise<void> {
  const { tx, siteId } = listing;
  const delist = `UPDATE "Page" SET "isListed" = FALSE, "delistedAt" = $3, "checkedAt" = 0 WHERE ${UNLISTED}`;
  await unlist(listing, paths, () => executeForRows(tx, delist, asRows(paths), siteId, Date.now()));
  const dead = `"Page" WHERE "siteId" = $2 AND NOT "isLive" AND "path" IN ${GIVEN_PATHS}`;
  const vanished = (await queryTuples<[string]>(tx, `"path"`, dead, JSON.stringify(asRows(paths)), siteId)).flat();
  await queueFindings(
    listing,
    "vanished",
    vanished.flatMap((path) => (isTemplate(path) ? [] : { path })),
  );
}

/** Takes pages off a source's list, and says nothing about whether they work. */
export const hidePages = (listing: Listing, paths: string[]): Promise<void> =>
  unlist(listing, paths, () =>
    executeForRows(
      listing.tx,
      `UPDATE "Page" SET "isListed" = FALSE, "listedAt" = 0 WHERE ${UNLISTED}`,
      asRows(paths),
      listing.siteId,
    ),
  );

/** Removing a source says nothing about its pages: they go back to what the logs show. */
export async function forgetSource(listing: Listing): Promise<void> {
  const { tx, siteId, sourceId } = listing;
  const paths = await listedPaths(listing);
  await hidePages(listing, paths);
  const unseen = `"Page" WHERE "siteId" = $2 AND "lastOkAt" = 0 AND NOT "isListed" AND "path" IN ${GIVEN_PATHS}`;
  await executeForRows(
    tx,
    `DELETE FROM "PageContent" WHERE "siteId" = $2 AND "path" IN (SELECT "path" FROM ${unseen})`,
    asRows(paths),
    siteId,
  );
  await executeForRows(tx, `DELETE FROM ${unseen}`, asRows(paths), siteId);
  await execute(tx, `DELETE FROM "PageSource" WHERE "id" = $1`, sourceId);
}
