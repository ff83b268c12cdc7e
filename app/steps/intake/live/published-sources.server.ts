import type { Db } from "~/base/db/db";
import { latestTable, servedTable } from "~/steps/publish/tables.server";

const sourcesByTable = new WeakMap<object, Set<string>>();

/** Hits are counted only on these, so that made-up sources cannot fill the database. */
export async function publishedSources(
  db: Db,
  siteId: number,
  { isExact }: { isExact: boolean },
): Promise<Set<string>> {
  const { table } = await (isExact ? latestTable : servedTable)(db, siteId);
  const sources = sourcesByTable.get(table) ?? new Set(table.rules.map(({ source }) => source));
  sourcesByTable.set(table, sources);
  return sources;
}
