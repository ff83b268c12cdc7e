import { DAY_MS } from "~/base/days";
import type { Db, Store } from "~/base/db/db";
import { lockSite } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";

const VERSIONS_SHOWN = 10;

export async function recentVersions(store: Store, siteId: number) {
  const select = { version: true, ruleCount: true, publishedBy: true, publishedAt: true };
  const tables = await store.publishedTable.findMany({
    where: { siteId },
    select,
    orderBy: { version: "desc" },
    take: VERSIONS_SHOWN,
  });
  return tables.map(({ publishedAt, ...table }) => ({ ...table, at: publishedAt.getTime() }));
}

export const countHistory = (store: Store, siteId: number): Promise<number> =>
  store.historyEntry.count({ where: { siteId } });

export async function historyOf(store: Store, siteId: number, { start, end }: { start: number; end: number }) {
  const entries = await store.historyEntry.findMany({
    where: { siteId },
    omit: { undo: true },
    orderBy: { id: "desc" },
    skip: start,
    take: end - start,
  });
  // An undo can hold a whole import, so only its presence is asked for.
  const where = { id: { in: entries.map(({ id }) => id) }, undo: { not: null } };
  const undoable = new Set((await store.historyEntry.findMany({ where, select: { id: true } })).map(({ id }) => id));
  return entries.map(({ id, actor, summary, at }) => ({
    id,
    actor,
    summary,
    at: at.getTime(),
    canUndo: undoable.has(id),
  }));
}

export const resolversOf = (store: Store, siteId: number) =>
  store.resolverPoll.findMany({ where: { siteId }, omit: { siteId: true }, orderBy: { lastPollAt: "desc" } });

/** Deletes the history that is older than the site keeps, and the tables that were replaced before then. */
export async function expireHistory(db: Db, { id: siteId, settings }: Site, now = Date.now()): Promise<void> {
  if (settings.historyDays === null) return;
  const isOld = { lt: new Date(Math.max(0, now - settings.historyDays * DAY_MS)) };
  await db.write(async (tx) => {
    await lockSite(tx, siteId);
    await tx.historyEntry.deleteMany({ where: { siteId, at: isOld } });
    // The last of the old versions was live until after that time, or still is.
    const old = await tx.publishedTable.aggregate({ where: { siteId, publishedAt: isOld }, _max: { version: true } });
    await tx.publishedTable.deleteMany({ where: { siteId, version: { lt: old._max.version ?? 0 } } });
  });
}
