import { queryTuples } from "~/base/db/sql";
import type { Verdict } from "~/engine/suggest/verdict";
import type { Queue } from "~/steps/queue/queue.server";

const EXAMPLES_SHOWN = 100;
const SHOWN_AT_THE_EDGE = 3;

type Example = [id: number, path: string, target: string | null, score: number, hits: number];

/** The open misses that the site's threshold decides: a near tie is never confident, and a folder may have its own. */
const DECIDED = `"QueueEntry" e WHERE e."siteId" + 0 = $1 AND e."state" = 'open' AND e."kind" <> 'probe'
  AND e."verdict" IN ('confident', 'weak') AND NOT e."hasOwnThreshold"`;

/** The suggestions that only just reach a threshold, and those that only just miss it. */
async function atTheEdge({ db, site }: Queue, threshold: number) {
  async function side(condition: string, order: string) {
    const from = `(SELECT e."missId", e."hits" FROM ${DECIDED} AND e."score" ${condition} $2
      ORDER BY e."score" ${order}, e."missId" LIMIT ${SHOWN_AT_THE_EDGE}) AS edge JOIN "Miss" m ON m."id" = edge."missId"`;
    const columns = `m."id", m."path", m."target", m."score", edge."hits"`;
    const rows = await queryTuples<Example>(db.read, columns, from, site.id, threshold);
    return rows
      .map(([id, path, target, score, hits]) => ({ id, path, target, score, hits }))
      .sort((a, b) => b.score - a.score);
  }
  return { above: await side(">=", "ASC"), below: await side("<", "DESC") };
}

/** What saving another threshold would do to the open misses. */
export async function thresholdEffect(queue: Queue, threshold: number) {
  const { db, site, totals } = queue;
  const saved = site.settings.threshold;
  const between = `${DECIDED} AND e."score" >= $2 AND e."score" < $3`;
  const read = async <Row extends unknown[]>(columns: string, from: string): Promise<Row[]> =>
    threshold === saved
      ? []
      : queryTuples<Row>(db.read, columns, from, site.id, Math.min(saved, threshold), Math.max(saved, threshold));
  const [[changed, changedHits] = [0, 0]] = await read<[number, number]>(
    `"paths", "hits"`,
    `(SELECT COUNT(*) AS "paths", COALESCE(SUM(e."hits"), 0) AS "hits" FROM ${between}) AS sums`,
  );
  const examples = await read<Example>(
    `m."id", m."path", m."target", m."score", busiest."hits"`,
    `(SELECT e."missId", e."hits" FROM ${between} ORDER BY e."hits" DESC, e."missId" LIMIT ${EXAMPLES_SHOWN}) AS busiest
      JOIN "Miss" m ON m."id" = busiest."missId"`,
  );
  const sign = threshold < saved ? 1 : -1;
  const [before, after]: [Verdict, Verdict] = threshold < saved ? ["weak", "confident"] : ["confident", "weak"];
  return {
    threshold,
    changed,
    changedHits,
    confident: totals.confident.count + sign * changed,
    confidentHits: totals.confident.hits + sign * changedHits,
    openHits: totals.hits,
    edge: await atTheEdge(queue, threshold),
    examples: examples
      .map(([id, path, target, score, hits]) => ({ id, path, target, score, hits, before, after }))
      .sort((a, b) => b.hits - a.hits || a.id - b.id),
  };
}

/** Those misses by their score in whole percent, rounded down; the lowest first, and only the scores that occur. */
export async function scoreSpread({ db, site }: Queue): Promise<{ percent: number; paths: number; hits: number }[]> {
  // Scores have four decimals. Rounding to those first keeps 0.57 × 100 from being 56.99….
  const sums = `(SELECT CAST(ROUND(e."score" * 10000) AS INTEGER) / 100 AS "percent", COUNT(*) AS "paths", SUM(e."hits") AS "hits"
    FROM ${DECIDED} GROUP BY 1) AS sums`;
  const rows = await queryTuples<[number, number, number]>(db.read, `"percent", "paths", "hits"`, sums, site.id);
  return rows.sort((a, b) => a[0] - b[0]).map(([percent, paths, hits]) => ({ percent, paths, hits }));
}
