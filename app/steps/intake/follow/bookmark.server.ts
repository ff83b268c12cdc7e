// A follower's place is kept in the database as well as beside the follower. A restore takes the first back, and the
// difference tells the follower where to read again from.
import type { Db } from "~/base/db/db";
import { execute, query } from "~/base/db/sql";
import { UserError } from "~/base/errors";
import { emptyResult, type ImportResult } from "../import-result";
import { type Place, START } from "./cursor.server";

const BOOKMARK = /^([\w-]{1,40})\.(\d{1,16}-\w{64})?\.(\d{1,16}-\w{64})?$/;

const asText = (place: Place | undefined): string => (place ? `${place.offset}-${place.mark}` : "");

export function placeFrom(text: string): Place {
  const [offset, mark = ""] = text.split("-");
  return { offset: Number(offset), mark };
}

/** Goes with a part, and says where the follower stands before and after it. */
export const bookmarkFor = (follower: string, from: Place | undefined, to: Place | undefined): string =>
  [follower, asText(from), asText(to)].join(".");

/** Imports the part only if it goes on from the stored place, and then moves that place. */
export async function withBookmark(
  db: Db,
  bookmark: string,
  importPart: () => Promise<ImportResult>,
): Promise<ImportResult> {
  const [, follower, from, to] = BOOKMARK.exec(bookmark) ?? [];
  if (!follower) throw new UserError("invalid_input", "bookmark: This is not one that import --follow makes.");
  const [row] = await query<{ place: string }>(
    db.read,
    `SELECT "place" FROM "Bookmark" WHERE "follower" = $1`,
    follower,
  );
  const stored = row?.place ?? asText(START);
  if (from && stored !== from && stored !== to) return { ...emptyResult(), resumeAt: stored };
  if (!to || to === stored) return importPart();

  // A restore during the import takes "next" back too, so the place does not move past lines that it removed.
  const begin = `INSERT INTO "Bookmark" ("follower", "place", "next") VALUES ($1, $2, $3)
    ON CONFLICT ("follower") DO UPDATE SET "next" = $3`;
  await db.write((tx) => execute(tx, begin, follower, from ?? stored, to));
  const result = await importPart();
  const end = `UPDATE "Bookmark" SET "place" = "next" WHERE "follower" = $1 AND "next" = $2`;
  await db.write((tx) => execute(tx, end, follower, to));
  return result;
}
