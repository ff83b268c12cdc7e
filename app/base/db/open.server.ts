import { existsSync } from "node:fs";
import { join } from "node:path";
import { describeDatabaseError } from "~/base/database-failure";
import { databaseOutage } from "~/base/database-outage";
import type { Env } from "~/base/env.server";
import { UserError } from "~/base/errors";
import type { Db } from "./db";
import { isSetUp, migrate } from "./migrate.server";

type Place = Pick<Env, "PATHMEND_DATA"> & Partial<Pick<Env, "DATABASE_URL">>;

export const sqliteFile = (dataFolder: string): string => join(dataFolder, "pathmend.db");

/** Where the data is, for a message. It leaves out a URL's password. */
export function describePlace({ DATABASE_URL: url, PATHMEND_DATA }: Place): string {
  if (!url) return sqliteFile(PATHMEND_DATA);
  return URL.canParse(url) ? `the PostgreSQL database ${new URL(url).host}${new URL(url).pathname}` : "DATABASE_URL";
}

/** Only the driver in use is loaded. */
async function connect(env: Place): Promise<Db> {
  try {
    if (env.DATABASE_URL) return await (await import("./postgresql.server")).connectPostgresql(env.DATABASE_URL);
    return await (await import("./sqlite.server")).connectSqlite(sqliteFile(env.PATHMEND_DATA));
  } catch (error) {
    const why = databaseOutage(error) ?? describeDatabaseError(error);
    throw new UserError("database_unavailable", `Cannot open ${describePlace(env)}: ${why}`, 503);
  }
}

/** Connects and migrates. The database is made if there is none. */
export const openDb = async (env: Place): Promise<Db> => migrate(await connect(env));

/** For work that only reads: a wrong setting must not look like a site with nothing in it. */
export async function openExistingDb(env: Place): Promise<Db> {
  const missing = new UserError(
    "no_data",
    `There is no Pathmend data in ${describePlace(env)}. Set PATHMEND_DATA or DATABASE_URL to where it is, or start with "pathmend import LOG".`,
    404,
  );
  if (!env.DATABASE_URL && !existsSync(sqliteFile(env.PATHMEND_DATA))) throw missing;
  const db = await connect(env);
  try {
    if (!(await isSetUp(db.read, db.dialect))) throw missing;
  } catch (error) {
    await db.close();
    throw error;
  }
  return migrate(db);
}
