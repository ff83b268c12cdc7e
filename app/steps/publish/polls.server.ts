import type { Db } from "~/base/db/db";
import { insertRows } from "~/base/db/sql";
import type { Running } from "~/base/running";

const FLUSH_MS = 1000;
const MAX_NAME_LENGTH = 100;
/** Resolvers name themselves, and a serverless site makes new ones all day. The most recent are kept. */
const MAX_RESOLVERS = 100;

const COLUMNS = {
  siteId: "INTEGER",
  name: "TEXT",
  version: "INTEGER",
  lastPollAt: "DOUBLE PRECISION",
  rulesRead: "INTEGER",
} as const;
const REPLACE = `("siteId", "name") DO UPDATE SET "version" = excluded."version", "lastPollAt" = excluded."lastPollAt",
  "rulesRead" = excluded."rulesRead"`;

type Poll = [version: number, at: number, rulesRead: number];

export type RecordPoll = (
  siteId: number,
  name: string,
  poll: { served: number; held: number; rulesRead: number },
) => void;

/** Notes polls in memory and writes them once a second, so that a poll never waits on the database. */
export function startPollLog({ db, log, onShutdown }: Running & { db: Db }): RecordPoll {
  let pending = new Map<number, Map<string, Poll>>();

  async function flush(): Promise<void> {
    const sites = pending;
    pending = new Map();
    for (const [siteId, polls] of sites) {
      await db.write(async (tx) => {
        const rows = [...polls].sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, poll]) => [siteId, name, ...poll]);
        await insertRows(tx, "ResolverPoll", COLUMNS, rows, REPLACE);
        const old = await tx.resolverPoll.findMany({
          where: { siteId },
          orderBy: { lastPollAt: "desc" },
          skip: MAX_RESOLVERS,
        });
        if (old.length > 0)
          await tx.resolverPoll.deleteMany({ where: { siteId, name: { in: old.map(({ name }) => name) } } });
      });
    }
  }

  let flushing: Promise<void> | undefined;
  const tryFlush = (): Promise<void> =>
    (flushing ??= flush()
      .catch((error: unknown) => log.warn({ err: error }, "resolver polls were not stored"))
      .finally(() => (flushing = undefined)));
  const timer = setInterval(() => void tryFlush(), FLUSH_MS);
  onShutdown(async () => {
    clearInterval(timer);
    await tryFlush();
  });

  const lastServed = new Map<string, number>();
  return (siteId, givenName, { served, held, rulesRead }) => {
    const name = givenName.slice(0, MAX_NAME_LENGTH).replace(/\p{C}/gu, "");
    // A resolver has what it is sent, unless it was sent that before and still holds an older table.
    const key = `${siteId} ${name}`;
    const isStuck = Number.isInteger(held) && held >= 0 && held < served && lastServed.get(key) === served;
    if (lastServed.size > MAX_RESOLVERS * 100) lastServed.clear();
    lastServed.set(key, served);

    const polls = pending.get(siteId) ?? new Map<string, Poll>();
    pending.set(siteId, polls);
    if (polls.size < MAX_RESOLVERS) polls.set(name, [isStuck ? held : served, Date.now(), rulesRead]);
  };
}
