import type { Store } from "../db";
import { query } from "../sql";

export interface TableShape {
  name: string;
  columns: { name: string; type: string }[];
  key: string[];
}

/** These describe the database and its processes, not the sites. */
const NOT_DATA = ["Migration", "JobLease"];

/** The tables of a migrated SQLite database, each after the ones that it refers to. */
export async function tableShapes(sqlite: Store): Promise<TableShape[]> {
  const tables = await query<{ name: string }>(
    sqlite,
    `SELECT "name" FROM sqlite_master WHERE "type" = 'table' AND "name" NOT LIKE 'sqlite%' ORDER BY rowid`,
  );
  const shapes: TableShape[] = [];
  for (const { name } of tables.filter((table) => !NOT_DATA.includes(table.name))) {
    const columns = await query<{ name: string; type: string; pk: number }>(
      sqlite,
      `SELECT "name", "type", "pk" FROM pragma_table_info($1)`,
      name,
    );
    const key = columns
      .filter(({ pk }) => pk > 0)
      .sort((a, b) => a.pk - b.pk)
      .map((column) => column.name);
    shapes.push({ name, columns, key });
  }
  return shapes;
}
