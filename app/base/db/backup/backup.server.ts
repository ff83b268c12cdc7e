// A backup is one SQLite file, whichever database it came from, so an old one is upgraded as any old data is.
import { chmod, mkdtemp, open, rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { messageOf, UserError } from "~/base/errors";
import type { Db, Store } from "../db";
import { migrate } from "../migrate.server";
import { execute, query } from "../sql";
import { connectSqlite } from "../sqlite.server";
import { SqliteConnection } from "../sqlite-connection.server";
import { copyTables } from "./copy.server";
import { noteSpentVersions, numberingOf } from "./spent-versions.server";
import { type TableShape, tableShapes } from "./tables.server";

async function inScratchFolder<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(parent, ".pathmend-"));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function withSqlite<T>(file: string, work: (db: Db) => Promise<T>): Promise<T> {
  const db = await migrate(await connectSqlite(file));
  try {
    return await work(db);
  } finally {
    await db.close();
  }
}

/** A consistent copy of a SQLite database. Writers carry on meanwhile. */
async function snapshot(file: string, copy: string): Promise<void> {
  const connection = new SqliteConnection(file);
  try {
    await connection.execute({ sql: `SELECT "name" FROM "Migration"`, args: [] });
    await connection.execute({ sql: "VACUUM INTO $1", args: [copy] });
  } finally {
    connection.close();
  }
}

const copyToSqlite = (db: Db, file: string): Promise<number> =>
  withSqlite(file, (copy) =>
    db.write(async (from) => {
      await execute(from, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
      const shapes = await tableShapes(copy.read);
      return copy.write((to) => copyTables(shapes, from, to, "sqlite"));
    }),
  );

/** `sqliteFile` is the live database, if it is SQLite. The backup appears whole or not at all. */
export function backUp(db: Db, sqliteFile: string, file: string): Promise<void> {
  return inScratchFolder(dirname(file), async (folder) => {
    const [source, whole] = [db.dialect === "sqlite" ? sqliteFile : join(folder, "copy.db"), join(folder, "backup.db")];
    if (db.dialect === "postgresql") await copyToSqlite(db, source);
    await snapshot(source, whole);
    // It holds password hashes and webhook URLs.
    await chmod(whole, 0o600);
    const handle = await open(whole, "r+");
    await handle.sync().finally(() => handle.close());
    await rename(whole, file);
  });
}

/** The unnamed site that `serve` sets out does not count until something is stored in it. */
export async function holdsData(store: Store): Promise<boolean> {
  const tables = ["User", "Token", "Miss", "Page", "Rule", "PublishedTable", "HistoryEntry", "ImportRun"];
  const anyRow = tables.map((table) => `EXISTS (SELECT 1 FROM "${table}")`).join(" OR ");
  return (await query(store, `SELECT 1 AS "one" WHERE ${anyRow}`)).length > 0;
}

async function replaceAll(to: Store, dialect: Db["dialect"], shapes: TableShape[], from: Store): Promise<number> {
  const [last] = await query<{ n: number | null }>(
    to,
    `SELECT MAX(GREATEST("changeSeq", "purgeSeq", "revision")) AS "n" FROM "Site"`,
  );
  for (const { name } of shapes.toReversed()) await execute(to, `DELETE FROM "${name}"`);
  const rows = await copyTables(shapes, from, to, dialect);
  // A running server trusts its caches until these counters rise.
  const raise = ["changeSeq", "purgeSeq", "revision", "rankedRevision"].map(
    (column) => `"${column}" = "${column}" + $1`,
  );
  if (last?.n) await execute(to, `UPDATE "Site" SET ${raise.join(", ")}`, last.n + 1);
  return rows;
}

interface RestoreOptions {
  replaces: boolean;
  /** The file is the database that was in use until now, so nothing was published after it. */
  isLive?: boolean;
}

/** Puts a backup in place of all the data, in one transaction. The file is left as it is. Gives the number of rows. */
export function restore(db: Db, file: string, { replaces, isLive }: RestoreOptions): Promise<number> {
  return inScratchFolder(tmpdir(), async (folder) => {
    const copy = join(folder, "copy.db");
    await snapshot(file, copy).catch((error: unknown) => {
      throw new UserError(
        "not_a_backup",
        `${file} is not a Pathmend backup, or is damaged (${messageOf(error)}). Nothing was changed.`,
      );
    });
    return withSqlite(copy, async (backup) => {
      const shapes = await tableShapes(backup.read);
      return db.write(async (tx) => {
        if (db.dialect === "postgresql")
          await execute(tx, `LOCK TABLE ${shapes.map(({ name }) => `"${name}"`).join(", ")} IN EXCLUSIVE MODE`);
        if (!replaces && (await holdsData(tx)))
          throw new UserError("not_empty", "The database already holds data. Add --replace to put this in its place.");
        const replaced = await numberingOf(tx);
        const rows = await replaceAll(tx, db.dialect, shapes, backup.read);
        await noteSpentVersions(
          tx,
          backup.read,
          isLive ? [...replaced, ...(await numberingOf(backup.read))] : replaced,
        );
        return rows;
      });
    });
  });
}
