// Raw SQL, for the bulk work that Prisma's models are too slow for. Write it for PostgreSQL, with $1 placeholders:
// sqlite-dialect.ts translates it. Users' text goes in values, never in the SQL.
import type { Store } from "./db";

type Value = string | number | boolean | null;
export type ColumnType = "TEXT" | "INTEGER" | "DOUBLE PRECISION" | "BOOLEAN" | "TIMESTAMP";
export type Columns = Record<string, ColumnType>;

const ROWS_PER_STATEMENT = 20_000;

export const execute = (store: Store, sql: string, ...values: Value[]): Promise<number> =>
  store.$executeRawUnsafe(sql, ...values);

export async function query<Row extends object>(store: Store, sql: string, ...values: Value[]): Promise<Row[]> {
  const rows = await store.$queryRawUnsafe<Record<string, unknown>[]>(sql, ...values);
  for (const row of rows) {
    for (const name in row) if (typeof row[name] === "bigint") row[name] = Number(row[name]);
  }
  return rows as Row[];
}

/** Many rows as tuples, in no set order. They travel as one JSON text. Booleans are 0 or 1 on SQLite. */
export async function queryTuples<Tuple extends unknown[]>(
  store: Store,
  columns: string,
  from: string,
  ...values: Value[]
): Promise<Tuple[]> {
  const sql = `SELECT CAST(json_agg(json_build_array(${columns})) AS TEXT) AS "rows" FROM ${from}`;
  const [result] = await query<{ rows: string | null }>(store, sql, ...values);
  return JSON.parse(result?.rows ?? "[]") as Tuple[];
}

/** A SELECT over the tuples that are passed, as JSON, in $1. */
export function selectInput(columns: Columns): string {
  const fields = Object.entries(columns).map(([name, type], i) => `CAST(value ->> ${i} AS ${type}) AS "${name}"`);
  return `SELECT ${fields.join(", ")} FROM json_array_elements($1::json)`;
}

/** Runs a statement that reads `selectInput`, for any number of rows. Further values are $2 and on. */
export async function executeForRows(
  store: Store,
  sql: string,
  rows: readonly (readonly Value[])[],
  ...values: Value[]
): Promise<number> {
  let changed = 0;
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    changed += await execute(store, sql, JSON.stringify(rows.slice(start, start + ROWS_PER_STATEMENT)), ...values);
  }
  return changed;
}

/** Inserts rows. `onConflict` is the text after ON CONFLICT. No two rows may share a key. */
export function insertRows(
  store: Store,
  table: string,
  columns: Columns,
  rows: readonly (readonly Value[])[],
  onConflict?: string,
): Promise<number> {
  const names = Object.keys(columns).map((name) => `"${name}"`);
  // Without a WHERE, SQLite reads ON CONFLICT as the start of a join.
  const conflict = onConflict ? `WHERE TRUE ON CONFLICT ${onConflict}` : "";
  return executeForRows(
    store,
    `INSERT INTO "${table}" (${names.join(", ")}) ${selectInput(columns)} ${conflict}`,
    rows,
  );
}
