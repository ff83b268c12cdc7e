import { readdirSync, readFileSync } from "node:fs";
import { UserError } from "~/base/errors";
import { packageFile } from "~/base/package-file.server";
import type { Db, Store } from "./db";
import { execute, query } from "./sql";

const MIGRATION_LOCK = 404_301;

const knownMigrations = (): string[] => readdirSync(packageFile("prisma/migrations")).sort();

export async function isSetUp(store: Store, dialect: Db["dialect"]): Promise<boolean> {
  const tables = await query(
    store,
    dialect === "sqlite"
      ? `SELECT 1 FROM sqlite_master WHERE name = 'Migration'`
      : `SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'Migration'`,
  );
  return tables.length > 0;
}

async function pendingMigrations(store: Store, dialect: Db["dialect"]): Promise<string[]> {
  const rows = (await isSetUp(store, dialect))
    ? await query<{ name: string }>(store, `SELECT "name" FROM "Migration"`)
    : [];
  const applied = rows.map(({ name }) => name);
  const known = knownMigrations();
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    const message = `This data was written by a newer Pathmend (it has the migration ${unknown}). Upgrade Pathmend, or restore a backup made by this version.`;
    throw new UserError("newer_data", message);
  }
  return known.filter((name) => !applied.includes(name));
}

async function applyPending(tx: Store, dialect: Db["dialect"]): Promise<void> {
  // Two processes may start together; SQLite's write lock already orders them.
  if (dialect === "postgresql") await execute(tx, `SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  await execute(tx, `CREATE TABLE IF NOT EXISTS "Migration" ("name" TEXT NOT NULL PRIMARY KEY)`);
  for (const name of await pendingMigrations(tx, dialect)) {
    const statements = readFileSync(packageFile("prisma/migrations", name), "utf8").split(/;\s*$/m);
    for (const statement of statements) if (statement.trim()) await execute(tx, statement);
    await execute(tx, `INSERT INTO "Migration" ("name") VALUES ($1)`, name);
  }
}

/** Brings a database up to date in one transaction, or closes it and says why not. */
export async function migrate(db: Db): Promise<Db> {
  try {
    if ((await pendingMigrations(db.read, db.dialect)).length) await db.write((tx) => applyPending(tx, db.dialect));
    return db;
  } catch (error) {
    await db.close();
    throw error;
  }
}
