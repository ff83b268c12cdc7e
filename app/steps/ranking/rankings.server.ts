import type { Db, Store } from "~/base/db/db";
import { executeForRows, queryTuples, selectInput } from "~/base/db/sql";
import type { RankedMiss } from "~/engine/clusters/group";
import { parseSuggestions } from "~/engine/clusters/stored-advice";
import { writeQueue } from "~/steps/queue/stored/catch-up.server";
import { refreshEntries } from "~/steps/queue/stored/entries.server";
import type { Site } from "~/steps/sites/site";

export interface Ranking extends RankedMiss {
  id: number;
  /** Seen by a log or the middleware, and not by beacons alone. */
  isConfirmed: boolean;
  /** Null until it is ranked. */
  cluster: string | null;
  suggestions: string;
}

type Flag = boolean | number;
type Row = [number, string, string, Flag, string | null, string | null, number, Flag, string];

/** Those of the misses that are open pages or assets. */
export async function loadRankings(store: Store, ids: number[], { withSuggestions = true } = {}): Promise<Ranking[]> {
  const columns = `m."id", m."path", m."kind", m."lastConfirmedAt" > 0, m."cluster", m."target", m."score", m."isNearTie",
    ${withSuggestions ? `m."suggestions"` : `'[]'`}`;
  const from = `"Miss" m JOIN "QueueEntry" e ON e."missId" = m."id"
    WHERE m."id" IN (${selectInput({ id: "INTEGER" })}) AND e."state" = 'open' AND e."kind" <> 'probe'`;
  const rows = await queryTuples<Row>(store, columns, from, JSON.stringify(ids.map((id) => [id])));
  return rows.map(([id, path, kind, isConfirmed, cluster, target, score, tie, suggestions]) => {
    return {
      id,
      path,
      kind,
      isConfirmed: Boolean(isConfirmed),
      cluster,
      target,
      score,
      isNearTie: Boolean(tie),
      suggestions,
    };
  });
}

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

/** Stores rankings that were made for `site`, along with what `alsoWrite` does. */
export const storeRankings = (db: Db, site: Site, rankings: Ranking[], alsoWrite: (tx: Store) => Promise<unknown>) =>
  writeQueue(db, site, async (write) => {
    const isCurrent = write.site.revision === site.revision;
    const kept = isCurrent ? rankings : await withoutRejected(write.tx, site.id, rankings);
    const rows = kept.map(({ id, cluster, target, score, isNearTie, suggestions }) => {
      return [id, cluster, target, score, isNearTie, suggestions];
    });
    await executeForRows(write.tx, UPDATE, rows);
    await refreshEntries(
      write,
      kept.map(({ id }) => id),
    );
    await alsoWrite(write.tx);
  });
