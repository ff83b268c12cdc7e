import { PrismaPg } from "@prisma/adapter-pg";
import { databaseMessage } from "~/base/database-failure";
import type { Db } from "./db";
import { PrismaClient } from "./generated/postgresql/client";
import type { PrismaClient as SqliteClient } from "./generated/sqlite/client";
import { urlsToTry } from "./postgresql-url";
import { TRANSACTION_LIMITS } from "./transaction-limits";

/** Past this, a request is answered with 503 and is not left hanging. */
const LOCK_WAIT_SECONDS = 8;

interface Connection {
  connectionString: string;
  connectionTimeoutMillis: number;
  lock_timeout?: number;
}

/** Finds a way to connect that the server takes, and what a session then looks like. */
async function negotiate(
  [url = "", ...otherUrls]: string[],
  asksForLockWait = true,
): Promise<{ connection: Connection; schema: string; hasLockWait: boolean }> {
  const connection: Connection = { connectionString: url, connectionTimeoutMillis: 5000 };
  if (asksForLockWait) connection.lock_timeout = LOCK_WAIT_SECONDS * 1000;
  const pool = await new PrismaPg(connection).connect();
  try {
    const sql = "SELECT CAST(current_schema() AS TEXT), current_setting('lock_timeout')";
    const [schema, lockWait] = (await pool.queryRaw({ sql, args: [], argTypes: [] })).rows[0] ?? [];
    if (typeof schema !== "string") throw new Error("the role's search_path names no schema that it may use");
    return { connection, schema, hasLockWait: lockWait === `${LOCK_WAIT_SECONDS}s` };
  } catch (error) {
    const message = databaseMessage(error);
    // PgBouncer refuses it.
    if (asksForLockWait && message.includes("lock_timeout")) return await negotiate([url, ...otherUrls], false);
    if (otherUrls.length > 0 && message.includes("does not support SSL")) return await negotiate(otherUrls);
    throw error;
  } finally {
    await pool.dispose();
  }
}

export async function connectPostgresql(url: string): Promise<Db> {
  const { connection, schema, hasLockWait } = await negotiate(urlsToTry(url));
  // Raw SQL follows the search path, and Prisma's models must look in the same place.
  const adapter = new PrismaPg(connection, { schema });
  // Both clients come from one schema, so one set of types describes them.
  const client = new PrismaClient({ adapter }) as unknown as SqliteClient;
  return {
    dialect: "postgresql",
    read: client,
    write: (work) =>
      client.$transaction(async (tx) => {
        // Behind a pooler, nothing that is set outlasts the transaction.
        if (!hasLockWait) await tx.$executeRawUnsafe(`SET LOCAL lock_timeout = '${LOCK_WAIT_SECONDS}s'`);
        return work(tx);
      }, TRANSACTION_LIMITS),
    close: () => client.$disconnect(),
    caches: new Map(),
  };
}
