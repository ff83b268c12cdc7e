import type { Db, Store } from "~/base/db/db";
import { query } from "~/base/db/sql";
import type { Site } from "~/steps/sites/site";
import { latestTable, type LoadedTable } from "./tables.server";

/** The sites with a published rule whose start or end has come. */
export async function sitesDue(store: Store, now = Date.now()): Promise<number[]> {
  const sql = `SELECT "siteId" FROM "PublishedTable" WHERE "nextChangeAt" <= $1`;
  return (await query<{ siteId: number }>(store, sql, now)).map(({ siteId }) => siteId);
}

/** As `latestTable`, for a command: with no server running, nothing else has followed the schedule. */
export async function currentTable(db: Db, site: Site): Promise<LoadedTable> {
  if ((await sitesDue(db.read)).includes(site.id)) {
    const { followSchedule } = await import("./follow-schedule.server");
    await followSchedule(db, site);
  }
  return latestTable(db, site.id);
}
