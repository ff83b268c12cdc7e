import type { Store } from "~/base/db/db";
import { execute, executeForRows, insertRows, queryTuples, selectInput } from "~/base/db/sql";
import type { ListedPage } from "~/formats/pages/page-list";
import { markRevised } from "~/steps/sites/lock.server";
import { refreshLiveness } from "./liveness.server";

const GIVEN_PATHS = `(${selectInput({ path: "TEXT" })})`;
const asRows = (paths: string[]): string[][] => paths.map((path) => [path]);

/** A source's place in a transaction that holds the site's lock. */
export interface Listing {
  tx: Store;
  siteId: number;
  changeSeq: number;
  sourceId: number;
}

export const listedPaths = async ({ tx, sourceId }: Listing): Promise<string[]> =>
  (await queryTuples<[string]>(tx, `"path"`, `"PageListing" WHERE "sourceId" = $1`, sourceId)).flat();

/** Returns how many of the pages were not live before. */
export async function addListings(listing: Listing, pages: ListedPage[]): Promise<number> {
  const { tx, siteId, changeSeq, sourceId } = listing;
  const countLive = (): Promise<number> => tx.page.count({ where: { siteId, isLive: true } });
  const liveBefore = await countLive();
  const known = new Set(await listedPaths(listing));
  const fresh = pages.map(({ path }) => path).filter((path) => !known.has(path));

  const rows = pages.map(({ path, title }) => [siteId, path, title ?? null]);
  const retitle = `("siteId", "path") DO UPDATE SET "title" = excluded."title" WHERE excluded."title" <> COALESCE("Page"."title", '')`;
  const written = await insertRows(tx, "Page", { siteId: "INTEGER", path: "TEXT", title: "TEXT" }, rows, retitle);
  await insertRows(
    tx,
    "PageListing",
    { sourceId: "INTEGER", path: "TEXT" },
    fresh.map((path) => [sourceId, path]),
  );
  const markListed = `UPDATE "Page" SET "isListed" = TRUE, "listedAt" = COALESCE((SELECT GREATEST(m."lastConfirmedAt", m."lastBeaconAt")
    FROM "Miss" m WHERE m."siteId" = $2 AND m."path" = "Page"."path"), 0) WHERE "siteId" = $2 AND "path" IN ${GIVEN_PATHS}`;
  await executeForRows(tx, markListed, asRows(fresh), siteId);
  await refreshLiveness(tx, siteId, changeSeq, fresh);
  if (written + fresh.length > 0) await markRevised(tx, siteId);
  return (await countLive()) - liveBefore;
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

/** The source no longer lists these pages. Unless another one does, they are dead until a log shows them working. */
export const dropListings = (listing: Listing, paths: string[]): Promise<void> =>
  unlist(listing, paths, () =>
    executeForRows(
      listing.tx,
      `UPDATE "Page" SET "isListed" = FALSE, "delistedAt" = $3 WHERE ${UNLISTED}`,
      asRows(paths),
      listing.siteId,
      Date.now(),
    ),
  );

/** Removing a source says nothing about its pages: they go back to what the logs show. */
export async function forgetSource(listing: Listing): Promise<void> {
  const { tx, siteId, sourceId } = listing;
  const paths = await listedPaths(listing);
  await unlist(listing, paths, async () => {
    await executeForRows(tx, `DELETE FROM "Page" WHERE "lastOkAt" = 0 AND ${UNLISTED}`, asRows(paths), siteId);
    await executeForRows(
      tx,
      `UPDATE "Page" SET "isListed" = FALSE, "listedAt" = 0 WHERE ${UNLISTED}`,
      asRows(paths),
      siteId,
    );
  });
  await execute(tx, `DELETE FROM "PageSource" WHERE "id" = $1`, sourceId);
}
