import { setImmediate as yieldThread } from "node:timers/promises";
import { cacheOn, type Db } from "~/db/db";
import { VISITORS } from "~/paths/visitor";
import { type Standing, standingOf } from "~/rules/standing.server";
import type { Site } from "~/sites/site";
import type { IndexedMiss, MissIndex } from "./indexed-miss";
import { changedMissIds, loadMissRows } from "./miss-rows.server";
import { affectedKeys, orderLines, ruleKeyOf, stateReader } from "./miss-state";

/** Small enough that other requests are answered between two loads. */
const MISSES_PER_LOAD = 1000;

class Places {
  readonly names: string[] = [];
  readonly #places = new Map<string, number>();

  of(name: string): number {
    let place = this.#places.get(name);
    if (place === undefined) this.#places.set(name, (place = this.names.push(name) - 1));
    return place;
  }
}

/** Follows the database by fetching only the misses whose changeSeq has risen. */
class Follower {
  readonly #clusters = new Places();
  readonly #referrers = new Places();
  readonly #placeById = new Map<number, number>();
  readonly index: MissIndex = { misses: [], clusters: this.#clusters.names, referrers: this.#referrers.names };
  #changeSeq = -1;
  #standing?: Standing;
  #lines = new Map<string, string>();
  #stateOf = stateReader({ enabledRules: [], overrides: [] });

  constructor(readonly purgeSeq: number) {}

  async catchUp(db: Db, site: Site): Promise<void> {
    this.#adopt(await standingOf(db, site));
    if (site.changeSeq <= this.#changeSeq) return;
    const ids = await changedMissIds(db.read, site.id, this.#changeSeq);
    for (let start = 0; start < ids.length; start += MISSES_PER_LOAD) {
      this.#put(await loadMissRows(db.read, ids.slice(start, start + MISSES_PER_LOAD)));
      await yieldThread();
    }
    this.#changeSeq = site.changeSeq;
  }

  #adopt(standing: Standing): void {
    if (standing === this.#standing) return;
    const lines = orderLines(standing);
    const keys = affectedKeys(this.#lines, lines);
    [this.#standing, this.#lines] = [standing, lines];
    if (keys?.size === 0) return;
    this.#stateOf = stateReader(standing);
    for (const miss of this.index.misses) if (!keys || keys.has(miss.ruleKey)) miss.state = this.#stateOf(miss);
  }

  #put(rows: Awaited<ReturnType<typeof loadMissRows>>): void {
    const loaded = new Map<number, IndexedMiss>();
    for (const [id, path, kind, live, lastSeenAt, cluster, target, score, tie] of rows.misses) {
      const isLive = Boolean(live);
      const miss: IndexedMiss = {
        id,
        path,
        ruleKey: ruleKeyOf(path),
        kind,
        isLive,
        state: this.#stateOf({ path, isLive }),
        lastSeenAt,
        isRanked: cluster !== null,
        cluster: this.#clusters.of(cluster ?? `path:${path}`),
        target,
        score,
        isNearTie: Boolean(tie),
        days: [],
        referrers: [],
      };
      loaded.set(id, miss);
      const place = this.#placeById.get(id) ?? this.index.misses.length;
      this.#placeById.set(id, place);
      this.index.misses[place] = miss;
    }
    for (const [id, day, visitor, hits] of rows.days) {
      loaded.get(id)?.days.push(day, VISITORS.indexOf(visitor), hits);
      const span = (this.index.span ??= { from: day, to: day });
      [span.from, span.to] = [Math.min(span.from, day), Math.max(span.to, day)];
    }
    for (const [id, day, referrer, hits] of rows.referrers)
      loaded.get(id)?.referrers.push(day, this.#referrers.of(referrer), hits);
  }
}

/** The site's misses, at least as new as `site`. */
export function missIndex(db: Db, site: Site): Promise<MissIndex> {
  const slot = cacheOn(db, `misses:${site.id}`, () => ({
    follower: new Follower(site.purgeSeq),
    turn: Promise.resolve(),
  }));
  const result = slot.turn.then(async () => {
    if (site.purgeSeq > slot.follower.purgeSeq) slot.follower = new Follower(site.purgeSeq);
    await slot.follower.catchUp(db, site);
    return slot.follower.index;
  });
  slot.turn = result.then(
    () => {},
    () => {},
  );
  return result;
}
