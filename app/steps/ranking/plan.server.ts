// Decides which misses a revision makes due. A sample of each group that it may have taught something is ranked at
// once, and the rest of a group only if the sample has moved.
import { execute, insertRows, query, queryTuples } from "~/base/db/sql";
import { Values } from "~/base/sql-values";
import { commonPrefix } from "~/engine/clusters/miss-state";
import { listClusters } from "~/steps/queue/clusters.server";
import type { Queue } from "~/steps/queue/queue.server";
import { writeLocked } from "~/steps/sites/lock.server";
import { basisOf, ordersOf } from "./inputs.server";
import { linesOf, type Reach, reachBetween } from "./reach";
import { rerank } from "./rerank.server";
import { RANKED_WHOLE, type RankingState, saveState } from "./state.server";

/** A group is ranked again when more than this share of its sample is off by more than the tolerance. */
const MOST_DRIFT = 0.02;
const SAMPLE = { site: 300, group: 100 };
const FIRST_PAGE = { clusters: 25, members: 5 };
/** What the open misses teach as a whole is read again when their number has changed by this factor. */
const RESURVEY_FACTOR = 1.03;
const MOST_PREFIXES = 20;
const IDS_PER_READ = 20_000;
const DUE = { siteId: "INTEGER", worth: "DOUBLE PRECISION", missId: "INTEGER" } as const;

/** A condition on QueueEntry. */
type Group = (values: Values) => string;

const everything: Group = () => "TRUE";
const startingWith =
  (prefix: string): Group =>
  (values) =>
    `SUBSTR("text", 1, ${[...prefix].length}) = ${values.of(prefix)}`;
const naming =
  (name: string): Group =>
  (values) =>
    `"text" LIKE ${values.holding(name)}`;

const openIn = (siteId: number, group: Group, values: Values): string =>
  `"QueueEntry" WHERE "siteId" + 0 = ${values.of(siteId)} AND "state" = 'open' AND "kind" <> 'probe' AND "isRanked" AND ${group(values)}`;

/** The misses are found before the lock is taken, a range of ids at a time, so that no editor waits for the search. */
async function markDue({ db, site }: Queue, group: Group): Promise<void> {
  const [{ last } = { last: 0 }] = await query<{ last: number }>(
    db.read,
    `SELECT COALESCE(MAX("missId"), 0) AS "last" FROM "QueueEntry"`,
  );
  for (let from = 0; from <= last; from += IDS_PER_READ) {
    const values = new Values();
    const inRange = `${openIn(site.id, group, values)} AND "missId" >= ${from} AND "missId" < ${from + IDS_PER_READ}`;
    const rows = await queryTuples<number[]>(db.read, `"siteId", "worth", "missId"`, inRange, ...values.all);
    if (rows.length > 0)
      await writeLocked(db, site.id, ({ tx }) => insertRows(tx, "RankingDue", DUE, rows, "DO NOTHING"));
  }
}

/** Each revision draws another sample, so that small moves which add up are noticed too. */
async function hasMoved({ db, site }: Queue, group: Group, size: number): Promise<boolean> {
  const values = new Values();
  const shuffled = `(CAST("missId" AS BIGINT) * 40507 + ${(site.revision * 24_989) % 65_521}) % 65521`;
  const sample = `(SELECT "missId" FROM ${openIn(site.id, group, values)} ORDER BY ${shuffled} LIMIT ${size}) AS sample`;
  const ids = (await queryTuples<[number]>(db.read, `"missId"`, sample, ...values.all)).flat();
  const { drift } = await rerank(db, site, ids);
  return ids.length === size && drift > MOST_DRIFT;
}

async function groupsDue(queue: Queue, { hashes, prefixes, folders, names }: Reach): Promise<Group[]> {
  const first = await (await listClusters(queue, {})).slice(0, FIRST_PAGE.clusters, FIRST_PAGE.members);
  await rerank(
    queue.db,
    queue.site,
    first.flatMap(({ members }) => members.map(({ id }) => id)),
  );
  if (await hasMoved(queue, everything, SAMPLE.site)) return [everything];
  const due: Group[] = [
    (values) => `"pathHash" IN ${values.list("INTEGER", hashes)}`,
    ...(prefixes.length > MOST_PREFIXES ? [prefixes.reduce(commonPrefix)] : prefixes).map(startingWith),
  ];
  for (const group of [...folders.map(startingWith), ...names.map(naming)])
    if (await hasMoved(queue, group, SAMPLE.group)) due.push(group);
  return due;
}

const hasOutgrown = (open: number, surveyed: number): boolean =>
  open > RANKED_WHOLE && (open > surveyed * RESURVEY_FACTOR || open < surveyed / RESURVEY_FACTOR);

export const needsPlan = ({ site, totals }: Queue, state: RankingState): boolean =>
  state.revision < site.revision || hasOutgrown(totals.pathCount, state.surveyed);

const SAVE_LINES = `INSERT INTO "RankingOrders" ("siteId", "lines") VALUES ($1, $2)
  ON CONFLICT ("siteId") DO UPDATE SET "lines" = excluded."lines"`;

export async function plan(queue: Queue, state: RankingState): Promise<void> {
  const { db, site } = queue;
  const [open, basis, lines] = [queue.totals.pathCount, basisOf(site, state), linesOf(await ordersOf(db, site))];
  const isWhole = open <= RANKED_WHOLE || basis !== state.basis;
  const resurveys = isWhole || hasOutgrown(open, state.surveyed);
  const [stored] = await query<{ lines: string }>(
    db.read,
    `SELECT "lines" FROM "RankingOrders" WHERE "siteId" = $1`,
    site.id,
  );
  const reach = isWhole ? undefined : reachBetween(JSON.parse(stored?.lines ?? "[]") as string[], lines);
  if (resurveys) await db.write((tx) => saveState(tx, site.id, { surveyed: open, revision: -1 }));
  const teaches = resurveys || state.revision < 0 || (reach && reach.hashes.length + reach.prefixes.length > 0);
  const due = !reach ? [everything] : teaches ? await groupsDue(queue, reach) : [];
  if (due.length > 0) await markDue(queue, (values) => `(${due.map((group) => group(values)).join(" OR ")})`);
  await writeLocked(db, site.id, async ({ tx }) => {
    await execute(tx, SAVE_LINES, site.id, JSON.stringify(lines));
    await saveState(tx, site.id, {
      revision: site.revision,
      basis,
      ...((!reach || reach.hasPattern) && { ungrouped: open + 1 }),
    });
  });
}
