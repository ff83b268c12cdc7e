import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import type { Db } from "./db";
import { PrismaClient } from "./generated/sqlite/client";
import { migrate } from "./migrate.server";
import { SqliteConnection } from "./sqlite-connection.server";
import { TRANSACTION_LIMITS } from "./transaction-limits";

type LibSqlClient = ReturnType<PrismaLibSql["createClient"]>;

function prismaOn(connection: SqliteConnection): PrismaClient {
  const adapter = new PrismaLibSql({ url: "file:unused" });
  adapter.createClient = () => connection as unknown as LibSqlClient;
  return new PrismaClient({ adapter });
}

/** Reads have their own connection, so they never queue behind a transaction. */
export async function openSqlite(file: string): Promise<Db> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const writing = new SqliteConnection(file);
  await writing.executeMultiple("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -32000");
  const reading = new SqliteConnection(file);
  await reading.executeMultiple("PRAGMA query_only = ON; PRAGMA cache_size = -32000");
  const [writer, reader] = [prismaOn(writing), prismaOn(reading)];
  return migrate({
    dialect: "sqlite",
    read: reader,
    write: (work) => writer.$transaction(work, TRANSACTION_LIMITS),
    close: async () => void (await Promise.all([reader.$disconnect(), writer.$disconnect()])),
    caches: new Map(),
  });
}
