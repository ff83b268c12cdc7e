import type { Db, Store } from "~/base/db/db";
import { executeForRows, insertRows, queryTuples, selectInput } from "~/base/db/sql";
import type { Pattern } from "~/engine/clusters/group";
import { parseSuggestions, type PatternEffects } from "~/engine/clusters/stored-advice";
import type { Kind } from "~/engine/paths/classify";
import { HITS } from "~/steps/intake/counts/totals.server";
import { letOthersWrite, writeQueue } from "~/steps/queue/stored/catch-up.server";
import { refreshEntries } from "~/steps/queue/stored/entries.server";
import { lockSite } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";

const EXAMPLES_KEPT = 20;
const ROWS_PER_WRITE = 2000;

export interface Ranking {
  id: number;
  path: string;
  kind: Kind;
  isLive: boolean;
  /** Seen by a log or the middleware, and not by beacons alone. */
  isConfirmed: boolean;
  cluster: string | null;
  target: string | null;
  score: number;
  isNearTie: boolean;
  suggestions: string;
}

type Row = [
  number,
  string,
  Kind,
  boolean | number,
  number,
  string | null,
  string | null,
  number,
  boolean | number,
  string,
  number | null,
];

/** The misses that were never ranked come first, then the most visited, so the top of the queue is fresh soonest. */
export async function loadRankings(store: Store, siteId: number): Promise<Ranking[]> {
  const hits = `(SELECT SUM(${HITS}) FROM "MissDay" WHERE "missId" = "Miss"."id")`;
  const columns = `"id", "path", "kind", "isLive", "lastConfirmedAt", "cluster", "target", "score", "isNearTie", "suggestions", ${hits}`;
  const rows = await queryTuples<Row>(store, columns, `"Miss" WHERE "siteId" = $1`, siteId);
  return rows
    .sort((a, b) => Number(a[5] !== null) - Number(b[5] !== null) || (b[10] ?? 0) - (a[10] ?? 0) || a[0] - b[0])
    .map(([id, path, kind, live, confirmedAt, cluster, target, score, tie, suggestions]) => {
      return {
        id,
        path,
        kind,
        isLive: Boolean(live),
        isConfirmed: confirmedAt > 0,
        cluster,
        target,
        score,
        isNearTie: Boolean(tie),
        suggestions,
      };
    });
}

export const confirmedIds = async (store: Store, siteId: number): Promise<Set<number>> =>
  new Set(
    (await queryTuples<[number]>(store, `"id"`, `"Miss" WHERE "siteId" = $1 AND "lastConfirmedAt" > 0`, siteId)).flat(),
  );

const INPUT = selectInput({
  id: "INTEGER",
  cluster: "TEXT",
  target: "TEXT",
  score: "DOUBLE PRECISION",
  tie: "BOOLEAN",
  suggestions: "TEXT",
});
const UPDATE = `UPDATE "Miss" SET "cluster" = i."cluster", "target" = i."target", "score" = i."score", "isNearTie" = i."tie",
  "suggestions" = i."suggestions" FROM (${INPUT}) AS i WHERE "Miss"."id" = i."id"`;

/** An editor may reject a suggestion while it is being ranked. That must not bring it back. */
async function withoutRejected(tx: Store, siteId: number, rankings: Ranking[]): Promise<Ranking[]> {
  const from = `"Decision" WHERE "siteId" = $1 AND "outcome" = 'rejected'`;
  const rejected = new Set(
    (await queryTuples<[string, string]>(tx, `"path", "target"`, from, siteId)).map((pair) => pair.join(" ")),
  );
  if (rejected.size === 0) return rankings;
  return rankings.filter(
    ({ path, suggestions }) => !parseSuggestions(suggestions).some(({ target }) => rejected.has(`${path} ${target}`)),
  );
}

/** In short transactions, so that editors and intake get their turns. */
export async function storeRankings(db: Db, site: Site, rankings: Ranking[]): Promise<void> {
  for (let start = 0; start < rankings.length; start += ROWS_PER_WRITE) {
    if (start > 0) await letOthersWrite();
    await writeQueue(db, site, async (write) => {
      const current = await withoutRejected(write.tx, site.id, rankings.slice(start, start + ROWS_PER_WRITE));
      const rows = current.map(({ id, cluster, target, score, isNearTie, suggestions }) => [
        id,
        cluster,
        target,
        score,
        isNearTie,
        suggestions,
      ]);
      await executeForRows(write.tx, UPDATE, rows);
      await refreshEntries(
        write,
        current.map(({ id }) => id),
      );
    });
  }
}

const sample = <T>(items: T[]) => ({ count: items.length, examples: items.slice(0, EXAMPLES_KEPT) });

export async function storePatterns(db: Db, siteId: number, patterns: Pattern[]): Promise<void> {
  const rows = patterns.map(({ source, target, mends, strays, hides }) => {
    const effects: PatternEffects = { mends: sample(mends), strays: sample(strays), hides: sample(hides) };
    return [siteId, source, target, JSON.stringify(effects)];
  });
  await db.write(async (tx) => {
    await lockSite(tx, siteId);
    await tx.minedPattern.deleteMany({ where: { siteId } });
    await insertRows(
      tx,
      "MinedPattern",
      { siteId: "INTEGER", source: "TEXT", target: "TEXT", effects: "TEXT" },
      rows,
      "DO NOTHING",
    );
  });
}
