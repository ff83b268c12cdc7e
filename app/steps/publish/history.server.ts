import type { Store } from "~/base/db/db";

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
