import { PrismaPg } from "@prisma/adapter-pg";
import type { Db } from "./db";
import { PrismaClient } from "./generated/postgresql/client";
import type { PrismaClient as SqliteClient } from "./generated/sqlite/client";
import { TRANSACTION_LIMITS } from "./transaction-limits";

/** Past this, a request is answered with 503 and is not left hanging. */
const LOCK_WAIT_MS = 8000;

export function connectPostgresql(url: string): Db {
  const adapter = new PrismaPg({ connectionString: url, connectionTimeoutMillis: 5000, lock_timeout: LOCK_WAIT_MS });
  // Both clients come from one schema, so one set of types describes them.
  const client = new PrismaClient({ adapter }) as unknown as SqliteClient;
  return {
    dialect: "postgresql",
    read: client,
    write: (work) => client.$transaction(work, TRANSACTION_LIMITS),
    close: () => client.$disconnect(),
    caches: new Map(),
  };
}
