import { setImmediate as yieldThread } from "node:timers/promises";
import { cacheOn, type Db } from "~/base/db/db";
import { standingOf } from "~/steps/rules/standing.server";
import type { Site } from "~/steps/sites/site";
import type { MissIndex } from "./indexed-miss";
import { changedIds, loadCounts, loadRanks } from "./miss-rows.server";
import { MissTable } from "./miss-table";

/** Small enough that other requests are answered between two loads. */
const MISSES_PER_LOAD = 1000;

interface Follower {
  table: MissTable;
  changeSeq: number;
  purgeSeq: number;
  turn: Promise<unknown>;
}

async function inLoads(ids: number[], load: (some: number[]) => Promise<void>): Promise<void> {
  for (let start = 0; start < ids.length; start += MISSES_PER_LOAD) {
    await load(ids.slice(start, start + MISSES_PER_LOAD));
    await yieldThread();
  }
}

/** Fetches only the misses that changed since the last time. */
async function catchUp(db: Db, site: Site, follower: Follower): Promise<MissIndex> {
  if (site.purgeSeq > follower.purgeSeq)
    Object.assign(follower, { table: new MissTable(), changeSeq: -1, purgeSeq: site.purgeSeq });
  const { table, changeSeq } = follower;
  table.obey(await standingOf(db, site));
  if (site.changeSeq <= changeSeq) return table.index;

  const counted = await changedIds(db.read, site.id, "changeSeq", changeSeq);
  await inLoads(counted, async (ids) => {
    const [counts, ranks] = [await loadCounts(db.read, ids), await loadRanks(db.read, ids)];
    table.putCounts(counts);
    table.putRanks(ranks);
  });
  // The first load has just read every ranking.
  const ranked = changeSeq < 0 ? [] : await changedIds(db.read, site.id, "rankSeq", changeSeq);
  await inLoads(ranked, async (ids) => table.putRanks(await loadRanks(db.read, ids)));
  follower.changeSeq = site.changeSeq;
  return table.index;
}

/** The site's misses, at least as new as `site`. */
export function missIndex(db: Db, site: Site): Promise<MissIndex> {
  const follower = cacheOn<Follower>(db, `misses:${site.id}`, () => ({
    table: new MissTable(),
    changeSeq: -1,
    purgeSeq: 0,
    turn: Promise.resolve(),
  }));
  const index = follower.turn.then(() => catchUp(db, site, follower));
  follower.turn = index.catch(() => {});
  return index;
}
