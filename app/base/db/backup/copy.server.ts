import type { Db, Store } from "../db";
import { type Columns, execute, insertRows, query } from "../sql";
import type { TableShape } from "./tables.server";

/** A row can be a whole published table, so a page of rows is sized by the bytes in the one before. */
const PAGE = { firstRows: 4, mostRows: 10_000, bytes: 4 * 2 ** 20 };

type Value = string | number | boolean | null;

const quoted = (names: string[]): string => names.map((name) => `"${name}"`).join(", ");

/** Prisma keeps a time in SQLite as this text, and PostgreSQL reads it too. */
const asStoredTime = (value: unknown): string => new Date(value as string | Date).toISOString().replace("Z", "+00:00");

async function* pagesOf(from: Store, { name, columns, key }: TableShape): AsyncIterable<Value[][]> {
  const select = `SELECT ${quoted(columns.map((column) => column.name))} FROM "${name}"`;
  const after = `WHERE (${quoted(key)}) > (${key.map((_, i) => `$${i + 1}`).join(", ")})`;
  let last: Value[] = [];
  for (let limit = PAGE.firstRows; ;) {
    const rows = await query<Record<string, Value>>(
      from,
      `${select} ${last.length ? after : ""} ORDER BY ${quoted(key)} LIMIT ${limit}`,
      ...last,
    );
    if (rows.length === 0) return;
    const page = rows.map((row) =>
      columns.map(({ name, type }) =>
        type === "TIMESTAMP" && row[name] !== null ? asStoredTime(row[name]) : (row[name] ?? null),
      ),
    );
    yield page;
    last = key.map((column) => rows.at(-1)?.[column] ?? null);
    limit = Math.min(PAGE.mostRows, limit * 4, Math.ceil((limit * PAGE.bytes) / JSON.stringify(page).length));
  }
}

/** Copies every row into empty tables, between databases of either kind. Gives the number of rows. */
export async function copyTables(
  shapes: TableShape[],
  from: Store,
  to: Store,
  toDialect: Db["dialect"],
): Promise<number> {
  let copied = 0;
  for (const shape of shapes) {
    const types = shape.columns.map(({ name, type }) => [
      name,
      type === "TIMESTAMP" && toDialect === "sqlite" ? "TEXT" : type,
    ]);
    for await (const rows of pagesOf(from, shape))
      copied += await insertRows(to, shape.name, Object.fromEntries(types) as Columns, rows);
    if (toDialect === "postgresql" && shape.key.join() === "id") {
      const sequence = `pg_get_serial_sequence('"${shape.name}"', 'id')`;
      await execute(to, `SELECT setval(${sequence}, GREATEST(MAX("id"), nextval(${sequence}))) FROM "${shape.name}"`);
    }
  }
  return copied;
}
