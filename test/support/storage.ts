import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Names a PostgreSQL server on which each test makes its own database. Unset, tests use SQLite. */
export const postgresUrl = process.env.TEST_POSTGRES_URL;

export const psql = (sql: string) => execFileSync("psql", ["-qAt", postgresUrl, "-c", sql]);

/** An empty data folder and database, as the variables that point Pathmend at them. */
export function newStorage({ postgres = Boolean(postgresUrl) } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "pathmend-test-"));
  const name = `pathmend_test_${randomBytes(6).toString("hex")}`;
  if (postgres) psql(`CREATE DATABASE ${name}`);
  return {
    folder,
    variables: { PATHMEND_DATA: folder, DATABASE_URL: postgres ? new URL(name, postgresUrl).href : "" },
    remove() {
      if (postgres) psql(`DROP DATABASE ${name} WITH (FORCE)`);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
