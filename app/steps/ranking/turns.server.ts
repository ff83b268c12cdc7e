// A thread runs several tasks by turns. One that computes while another's transaction is open keeps the site locked.
import { setImmediate } from "node:timers/promises";
import { cacheOn, type Db } from "~/base/db/db";

const openWrites = (db: Db) => cacheOn(db, "open-writes", () => new Set<Promise<unknown>>());

export function withTrackedWrites(db: Db): Db {
  const write: Db["write"] = (work) => {
    const writing = db.write(work).finally(() => openWrites(db).delete(writing));
    openWrites(db).add(writing);
    return writing;
  };
  return { ...db, write };
}

/** Call it before a stretch of computing. It lets the thread's other tasks go on, and their transactions end. */
export async function takeTurn(db: Db): Promise<void> {
  await setImmediate();
  while (openWrites(db).size > 0) await Promise.allSettled(openWrites(db));
}
