// A site's hits by day, kept in step with the rows under its misses so that no trend has to read those.
import { entryOf, increment } from "~/base/counting";
import type { Store } from "~/base/db/db";
import { execute, executeForRows, insertRows, queryTuples, selectInput } from "~/base/db/sql";
import { Values } from "~/base/sql-values";
import type { Channel, MissCounts } from "./tally";

/** A visit that several channels saw counts once. */
export const HITS = `GREATEST("log", "middleware", "beacon", "report")`;

/** A stored referrer up to the slash after its host. LTRIM finds that slash on both databases. */
export const ORIGIN = `SUBSTR("referrer", 1,
  LENGTH("referrer") - LENGTH(LTRIM(SUBSTR("referrer", 9), REPLACE(SUBSTR("referrer", 9), '/', ''))))`;
const originOf = (referrer: string): string => referrer.slice(0, Math.max(referrer.indexOf("/", 8), 7));

const TOTALS = {
  MissDay: { table: "SiteDay", label: "visitor", column: "visitor", sql: `"visitor"`, of: String },
  MissReferrer: { table: "SiteReferrer", label: "referrer", column: "origin", sql: ORIGIN, of: originOf },
};
type Counted = keyof typeof TOTALS;
type TotalRow = [siteId: number, day: number, kind: string, label: string, hits: number];

export type CountRow = [missId: number, day: number, label: string, hits: number];

/** A tally on its way into the database. */
export interface Saving {
  tx: Store;
  siteId: number;
  channel: Channel;
  misses: [id: number, counts: MissCounts][];
  newIds: Set<number>;
}

function addRows(tx: Store, counted: Counted, rows: TotalRow[]): Promise<number> {
  const { table, column } = TOTALS[counted];
  const key = { siteId: "INTEGER", day: "INTEGER", kind: "TEXT", [column]: "TEXT" } as const;
  const add = `("siteId", "day", "kind", "${column}") DO UPDATE SET "hits" = "${table}"."hits" + excluded."hits"`;
  return insertRows(tx, table, { ...key, hits: "DOUBLE PRECISION" }, rows, add);
}

/** Where another channel has counted more than this one, and by how much. That many hits are in the totals already. */
async function leads({ tx, siteId, channel, newIds }: Saving, counted: Counted, rows: CountRow[]) {
  const others = `"IntakeChannel" WHERE "siteId" = $1 AND "channel" <> $2`;
  const isAlone = rows.length === 0 || (await queryTuples(tx, "1", others, siteId, channel)).length === 0;
  const known = isAlone ? [] : rows.filter(([id]) => !newIds.has(id));
  if (known.length === 0) return undefined;
  const values = new Values();
  const ids = values.list("INTEGER", [...new Set(known.map(([id]) => id))]);
  const firstDay = values.of(known.reduce((first, [, day]) => Math.min(first, day), Infinity));
  const from = `"${counted}" WHERE "missId" IN ${ids} AND "day" >= ${firstDay} AND ${HITS} > "${channel}"`;
  const columns = `"missId", "day", "${TOTALS[counted].label}", ${HITS} - "${channel}"`;
  const found = await queryTuples<CountRow>(tx, columns, from, ...values.all);
  return new Map(found.map(([id, day, label, lead]) => [`${id} ${day} ${label}`, lead]));
}

/** Call it before the rows are added to their own table. */
export async function addToTotals(saving: Saving, counted: Counted, rows: CountRow[]): Promise<void> {
  const ahead = await leads(saving, counted, rows);
  const misses = new Map(saving.misses);
  const byKind = new Map<string, Map<number, Map<string, number>>>();
  for (const [id, day, label, hits] of rows) {
    const fresh = hits - (ahead?.get(`${id} ${day} ${label}`) ?? 0);
    if (fresh <= 0) continue;
    const byDay = entryOf(byKind, misses.get(id)!.kind, () => new Map<number, Map<string, number>>());
    const byLabel = entryOf(byDay, day, () => new Map<string, number>());
    increment(byLabel, TOTALS[counted].of(label), fresh);
  }
  const totals: TotalRow[] = [];
  for (const [kind, byDay] of byKind)
    for (const [day, byLabel] of byDay) for (const total of byLabel) totals.push([saving.siteId, day, kind, ...total]);
  await addRows(saving.tx, counted, totals);
}

/** Deletes the days and referrers that meet a condition, and takes them out of the totals. */
export async function dropCounts(
  tx: Store,
  siteId: number,
  conditionOn: (table: string) => string,
  values: (string | number)[],
): Promise<void> {
  for (const counted of ["MissDay", "MissReferrer"] as const) {
    const { table, column, sql } = TOTALS[counted];
    const sums = `(SELECT "day", "kind", ${sql} AS "label", -SUM(${HITS}) AS "hits" FROM "${counted}"
      JOIN "Miss" m ON m."id" = "missId" WHERE ${conditionOn(counted)} GROUP BY 1, 2, 3) AS sums`;
    const rows = await queryTuples<[number, string, string, number]>(
      tx,
      `"day", "kind", "label", "hits"`,
      sums,
      ...values,
    );
    await addRows(
      tx,
      counted,
      rows.map((row) => [siteId, ...row]),
    );
    const emptied = `DELETE FROM "${table}" WHERE "siteId" = $2 AND "hits" <= 0
      AND ("day", "kind", "${column}") IN (${selectInput({ day: "INTEGER", kind: "TEXT", label: "TEXT" })})`;
    await executeForRows(tx, emptied, rows, siteId);
    await execute(tx, `DELETE FROM "${counted}" WHERE ${conditionOn(counted)}`, ...values);
  }
}
