import { join } from "node:path";
import type { Env } from "~/base/env.server";
import type { Db } from "./db";

export const sqliteFile = (dataFolder: string): string => join(dataFolder, "pathmend.db");

/** Connects and migrates. Only the driver in use is loaded. */
export async function openDb(env: Pick<Env, "DATABASE_URL" | "PATHMEND_DATA">): Promise<Db> {
  if (env.DATABASE_URL) return (await import("./postgresql.server")).openPostgresql(env.DATABASE_URL);
  return (await import("./sqlite.server")).openSqlite(sqliteFile(env.PATHMEND_DATA));
}
