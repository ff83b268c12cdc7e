import type { Store } from "~/base/db/db";
import { executeForRows, selectInput } from "~/base/db/sql";
import { markRevised } from "~/steps/sites/lock.server";

const TOUCHED = `"siteId" = $2 AND "path" IN (${selectInput({ path: "TEXT" })})`;

// `listedAt` is the time of the last 404 that was known when a source listed the page. So a list outranks the 404s
// that came before it, and any later one outranks the list, however old the logs are. What Pathmend saw for itself
// gives way only to a later success.
const PAGE_IS_LIVE = `(("Page"."isListed" OR "Page"."lastOkAt" > "Page"."delistedAt") AND NOT EXISTS (
  SELECT 1 FROM "Miss" m WHERE m."siteId" = "Page"."siteId" AND m."path" = "Page"."path"
  AND (m."lastConfirmedAt" > GREATEST("Page"."lastOkAt", "Page"."listedAt") OR m."seenGoneAt" > "Page"."lastOkAt")))`;

// A beacon can be forged, so it never takes a page away. It does keep its own miss in the queue,
// because a streamed not-found page answers 200.
const MISS_IS_LIVE = `EXISTS (SELECT 1 FROM "Page" p WHERE p."siteId" = "Miss"."siteId" AND p."path" = "Miss"."path"
  AND p."isLive" AND GREATEST(p."lastOkAt" - 60000, p."listedAt", 0) >= "Miss"."lastBeaconAt")`;

/** Settles which of these paths are live pages, after their requests or listings changed. */
export async function refreshLiveness(tx: Store, siteId: number, changeSeq: number, paths: string[]): Promise<void> {
  const rows = paths.map((path) => [path]);
  const flipPages = `UPDATE "Page" SET "isLive" = NOT "isLive" WHERE ${TOUCHED} AND "isLive" <> ${PAGE_IS_LIVE}`;
  const flipMisses = `UPDATE "Miss" SET "isLive" = NOT "isLive", "changeSeq" = $3
    WHERE ${TOUCHED} AND "isLive" <> ${MISS_IS_LIVE}`;
  const flipped = await executeForRows(tx, flipPages, rows, siteId);
  if (flipped + (await executeForRows(tx, flipMisses, rows, siteId, changeSeq)) > 0) await markRevised(tx, siteId);
}
