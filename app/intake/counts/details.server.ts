// The rows under a miss. Each kind has a limit, as strangers choose referrers, spellings and clicks.
import type { Store } from "~/db/db";
import { type Columns, executeForRows, insertRows, queryTuples, selectInput } from "~/db/sql";
import { VISITORS } from "~/paths/visitor";
import { missIds } from "./misses.server";
import {
  entryOf,
  increment,
  MAX_CLICKED_TARGETS,
  MAX_REFERRERS_A_DAY,
  MAX_SPELLINGS,
  type MissCounts,
  OTHER_REFERRERS,
  type Tally,
} from "./tally";

type Row = (string | number)[];
type CountsById = [id: number, counts: MissCounts][];

/** Rows are the key's columns and then a count, which is added to `counter`. */
export function addToCounts(tx: Store, table: string, key: Columns, counter: string, rows: Row[]): Promise<number> {
  const names = Object.keys(key).map((name) => `"${name}"`);
  const add = `(${names.join(", ")}) DO UPDATE SET "${counter}" = "${table}"."${counter}" + excluded."${counter}"`;
  return insertRows(tx, table, { ...key, [counter]: "INTEGER" }, rows, add);
}

/** Says whether a value is stored under a key already, or there is room for it. */
async function roomIn(tx: Store, table: string, key: Columns, column: string, keys: number[][], limit: number) {
  const names = Object.keys(key).map((name) => `"${name}"`);
  const from = `"${table}" WHERE (${names.join(", ")}) IN (${selectInput(key)})`;
  const columns = `"${column}", ${names.join(", ")}`;
  const rows = keys.length ? await queryTuples<[string, ...number[]]>(tx, columns, from, JSON.stringify(keys)) : [];
  const taken = new Map<string, Set<string>>();
  const valuesOf = (of: number[]) => entryOf(taken, of.join(), () => new Set<string>());
  for (const [value, ...of] of rows) valuesOf(of).add(value);
  return (of: number[]) => {
    const values = valuesOf(of);
    return (value: string): boolean => values.has(value) || (values.size < limit && Boolean(values.add(value)));
  };
}

export async function saveDays(tx: Store, tally: Tally, misses: CountsById): Promise<void> {
  const rows: Row[] = [];
  for (const [id, { days }] of misses) {
    for (const [day, { hits }] of days) {
      for (const [i, visitor] of VISITORS.entries()) if (hits[i]) rows.push([id, day, visitor, hits[i]]);
    }
  }
  await addToCounts(tx, "MissDay", { missId: "INTEGER", day: "INTEGER", visitor: "TEXT" }, tally.channel, rows);
}

export async function saveReferrers(tx: Store, tally: Tally, misses: CountsById, newIds: Set<number>): Promise<void> {
  const days = misses.flatMap(([id, miss]) =>
    [...miss.days].flatMap(([day, { referrers }]) => (referrers ? [{ id, day, referrers }] : [])),
  );
  const key: Columns = { missId: "INTEGER", day: "INTEGER" };
  const oldDays = days.filter(({ id }) => !newIds.has(id)).map(({ id, day }) => [id, day]);
  const room = await roomIn(tx, "MissReferrer", key, "referrer", oldDays, MAX_REFERRERS_A_DAY);
  const rows: Row[] = [];
  for (const { id, day, referrers } of days) {
    const [fits, kept] = [room([id, day]), new Map<string, number>()];
    for (const [referrer, hits] of referrers) increment(kept, fits(referrer) ? referrer : OTHER_REFERRERS, hits);
    for (const [referrer, hits] of kept) rows.push([id, day, referrer, hits]);
  }
  await addToCounts(tx, "MissReferrer", { ...key, referrer: "TEXT" }, tally.channel, rows);
}

export async function saveSpellings(tx: Store, misses: CountsById): Promise<void> {
  const spelled = misses.filter(([, { spellings }]) => spellings);
  const keys = spelled.map(([id]) => [id]);
  const room = await roomIn(tx, "MissSpelling", { missId: "INTEGER" }, "spelling", keys, MAX_SPELLINGS);
  const rows = spelled.flatMap(([id, { spellings = [] }]) =>
    [...spellings].filter(room([id])).map((sent) => [id, sent]),
  );
  await insertRows(tx, "MissSpelling", { missId: "INTEGER", spelling: "TEXT" }, rows, "DO NOTHING");
}

/** A click alone makes no miss. */
export async function saveClicks(tx: Store, siteId: number, changeSeq: number, { clicks }: Tally): Promise<void> {
  const ids = await missIds(tx, siteId, [...clicks.keys()]);
  const keys = [...ids.values()].map((id) => [id]);
  const room = await roomIn(tx, "MissClick", { missId: "INTEGER" }, "target", keys, MAX_CLICKED_TARGETS);
  const rows = [...ids].flatMap(([path, id]) =>
    [...(clicks.get(path) ?? [])].flatMap(([target, count]) => (room([id])(target) ? [[id, target, count]] : [])),
  );
  await addToCounts(tx, "MissClick", { missId: "INTEGER", target: "TEXT" }, "clicks", rows);
  const touch = `UPDATE "Miss" SET "changeSeq" = $2 WHERE "id" IN (${selectInput({ id: "INTEGER" })})`;
  await executeForRows(tx, touch, keys, changeSeq);
}
