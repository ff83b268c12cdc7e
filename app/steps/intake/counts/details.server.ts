// The rows under a miss. Each kind has a limit, as strangers choose referrers, spellings and clicks.
import { entryOf, increment } from "~/base/counting";
import type { Store } from "~/base/db/db";
import { type Columns, insertRows, queryTuples, selectInput } from "~/base/db/sql";
import { VISITORS } from "~/engine/paths/visitor";
import { missIds } from "./misses.server";
import { MAX_CLICKED_TARGETS, MAX_REFERRERS_A_DAY, MAX_SPELLINGS, OTHER_REFERRERS, type Tally } from "./tally";
import { addToTotals, type CountRow, type Saving } from "./totals.server";

type Row = (string | number)[];

/** Rows are the key's columns and then a count, which is added to `counter`. */
export function addToCounts(tx: Store, table: string, key: Columns, counter: string, rows: Row[]): Promise<number> {
  const names = Object.keys(key).map((name) => `"${name}"`);
  const add = `(${names.join(", ")}) DO UPDATE SET "${counter}" = "${table}"."${counter}" + excluded."${counter}"`;
  return insertRows(tx, table, { ...key, [counter]: "INTEGER" }, rows, add);
}

/** The values that a column holds under each of the keys, by the key's numbers joined. */
async function storedValues(tx: Store, table: string, key: Columns, column: string, keys: number[][]) {
  const names = Object.keys(key).map((name) => `"${name}"`);
  const from = `"${table}" WHERE (${names.join(", ")}) IN (${selectInput(key)})`;
  const columns = `"${column}", ${names.join(", ")}`;
  const rows = keys.length ? await queryTuples<[string, ...number[]]>(tx, columns, from, JSON.stringify(keys)) : [];
  const stored = new Map<string, Set<string>>();
  for (const [value, ...of] of rows) entryOf(stored, of.join(), () => new Set<string>()).add(value);
  return stored;
}

/** Takes a place for the value, unless the limit is reached. With none stored, a tally is within the limit already. */
const fits = (stored: Set<string> | undefined, value: string, limit: number): boolean =>
  !stored || stored.has(value) || (stored.size < limit && Boolean(stored.add(value)));

export async function saveDays(saving: Saving): Promise<void> {
  const { tx, channel, misses } = saving;
  const rows: CountRow[] = [];
  for (const [id, { days }] of misses) {
    days.forEach(({ hits }, day) => {
      hits.forEach((count, i) => count > 0 && rows.push([id, day, VISITORS[i] as string, count]));
    });
  }
  await addToTotals(saving, "MissDay", rows);
  await addToCounts(tx, "MissDay", { missId: "INTEGER", day: "INTEGER", visitor: "TEXT" }, channel, rows);
}

function withinLimit(referrers: Map<string, number>, stored: Set<string> | undefined): Map<string, number> {
  if (!stored) return referrers;
  const kept = new Map<string, number>();
  for (const [referrer, hits] of referrers) {
    increment(kept, fits(stored, referrer, MAX_REFERRERS_A_DAY) ? referrer : OTHER_REFERRERS, hits);
  }
  return kept;
}

export async function saveReferrers(saving: Saving): Promise<void> {
  const { tx, channel, misses, newIds } = saving;
  const oldDays: number[][] = [];
  for (const [id, { days }] of misses) {
    if (!newIds.has(id)) days.forEach(({ referrers }, day) => referrers && oldDays.push([id, day]));
  }
  const key: Columns = { missId: "INTEGER", day: "INTEGER" };
  const stored = await storedValues(tx, "MissReferrer", key, "referrer", oldDays);
  const rows: CountRow[] = [];
  for (const [id, { days }] of misses) {
    days.forEach(({ referrers }, day) => {
      const kept = referrers && withinLimit(referrers, stored.get(`${id},${day}`));
      kept?.forEach((hits, referrer) => rows.push([id, day, referrer, hits]));
    });
  }
  await addToTotals(saving, "MissReferrer", rows);
  await addToCounts(tx, "MissReferrer", { ...key, referrer: "TEXT" }, channel, rows);
}

export async function saveSpellings({ tx, misses }: Saving): Promise<void> {
  const spelled = misses.filter(([, { spellings }]) => spellings);
  const keys = spelled.map(([id]) => [id]);
  const stored = await storedValues(tx, "MissSpelling", { missId: "INTEGER" }, "spelling", keys);
  const rows = spelled.flatMap(([id, { spellings = [] }]) =>
    [...spellings].filter((sent) => fits(stored.get(`${id}`), sent, MAX_SPELLINGS)).map((sent) => [id, sent]),
  );
  await insertRows(tx, "MissSpelling", { missId: "INTEGER", spelling: "TEXT" }, rows, "DO NOTHING");
}

/** A click alone makes no miss. */
export async function saveClicks(tx: Store, siteId: number, { clicks }: Tally): Promise<void> {
  const ids = await missIds(tx, siteId, [...clicks.keys()]);
  const keys = [...ids.values()].map((id) => [id]);
  const stored = await storedValues(tx, "MissClick", { missId: "INTEGER" }, "target", keys);
  const rows = [...ids].flatMap(([path, id]) =>
    [...(clicks.get(path) ?? [])]
      .filter(([target]) => fits(stored.get(`${id}`), target, MAX_CLICKED_TARGETS))
      .map((click) => [id, ...click]),
  );
  await addToCounts(tx, "MissClick", { missId: "INTEGER", target: "TEXT" }, "clicks", rows);
}
