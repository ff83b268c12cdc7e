import { isoDate, today } from "~/base/days";
import type { Db, Store } from "~/base/db/db";
import { execute, query } from "~/base/db/sql";
import { lockSite, markPurged } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";

/** How long an import's days are spared, however old they are. Never longer than the retention itself. */
const MAX_GRACE_DAYS = 30;
/** Far longer than any client goes on retrying. */
const EVENT_ID_DAYS = 7;
/** Keeps each transaction short. */
const MISS_IDS_PER_WRITE = 2000;

const graceDays = (retentionDays: number): number => Math.min(retentionDays, MAX_GRACE_DAYS);

/** For an import that reaches back to `firstDay`. */
export function retentionWarning({ settings: { retentionDays } }: Site, firstDay: number): string | undefined {
  if (retentionDays === null || firstDay >= today() - retentionDays) return undefined;
  return `Counts from before ${isoDate(today() - retentionDays)} are older than the site's retention of ${retentionDays} days. They are kept until ${isoDate(today() + graceDays(retentionDays))}; to keep them after that, lengthen it under Settings.`;
}

/** Of the rows of `table`, with $1 the site, $2 the first day to keep and $3 the first day of imports to spare. */
const isExpired = (table: string): string => `"${table}"."day" < $2 AND NOT EXISTS (SELECT 1 FROM "ImportRun" AS run
  WHERE run."siteId" = $1 AND run."day" >= $3 AND "${table}"."day" BETWEEN run."firstDay" AND run."lastDay")`;

// `+ 0` makes SQLite go by the range of ids, and not through the whole site.
const MISSES_IN_RANGE = `SELECT "id" FROM "Miss" WHERE "id" BETWEEN $4 AND $5 AND "siteId" + 0 = $1`;
const expiredUnderMisses = (table: string): string =>
  `FROM "${table}" WHERE "missId" IN (${MISSES_IN_RANGE}) AND ${isExpired(table)}`;

async function expireMisses(tx: Store, values: [number, number, number, number, number]): Promise<void> {
  const [siteId, , , firstId, lastId] = values;
  await lockSite(tx, siteId);
  await execute(tx, `DELETE ${expiredUnderMisses("MissReferrer")}`, ...values);
  await execute(tx, `DELETE ${expiredUnderMisses("MissDay")}`, ...values);
  const dropEmpty = `DELETE FROM "Miss" WHERE "id" BETWEEN $2 AND $3 AND "siteId" + 0 = $1 AND "finding" IS NULL
    AND NOT EXISTS (SELECT 1 FROM "MissDay" WHERE "missId" = "Miss"."id")`;
  await execute(tx, dropEmpty, siteId, firstId, lastId);
  await markPurged(tx, siteId);
}

/** Deletes the counts that are older than the site keeps, and the misses that are left with none. */
export async function applyRetention(db: Db, site: Site, day = today()): Promise<void> {
  const oldIds = `DELETE FROM "SeenEvent" WHERE "siteId" = $1 AND "day" < $2`;
  await db.write((tx) => execute(tx, oldIds, site.id, day - EVENT_ID_DAYS));
  const { retentionDays } = site.settings;
  if (retentionDays === null) return;
  const limits = [site.id, day - retentionDays, day - graceDays(retentionDays)] as const;

  const ids = await query<{ id: number }>(
    db.read,
    `SELECT "id" FROM "Miss" WHERE "siteId" = $1 ORDER BY "id"`,
    site.id,
  );
  for (let start = 0; start < ids.length; start += MISS_IDS_PER_WRITE) {
    const range = ids.slice(start, start + MISS_IDS_PER_WRITE).map(({ id }) => id);
    const values: Parameters<typeof expireMisses>[1] = [...limits, Math.min(...range), Math.max(...range)];
    const due = await query(db.read, `SELECT 1 AS "due" ${expiredUnderMisses("MissDay")} LIMIT 1`, ...values);
    if (due.length > 0) await db.write((tx) => expireMisses(tx, values));
  }

  await db.write(async (tx) => {
    await lockSite(tx, site.id);
    for (const table of ["RuleDay", "SeenRequests"]) {
      await execute(tx, `DELETE FROM "${table}" WHERE "siteId" = $1 AND ${isExpired(table)}`, ...limits);
    }
    await execute(tx, `DELETE FROM "ImportRun" WHERE "siteId" = $1 AND "day" < $2`, site.id, day - retentionDays);
  });
}
