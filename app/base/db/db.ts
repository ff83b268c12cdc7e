import type { Prisma } from "./generated/sqlite/client";

/** Prisma's models, on a connection or inside a transaction. */
export type Store = Prisma.TransactionClient;

export interface Db {
  dialect: "sqlite" | "postgresql";
  /** For reading only: on SQLite a write through it fails. */
  read: Store;
  /** One transaction. It waits for other writers without blocking the thread. Do not nest it. */
  write<T>(work: (tx: Store) => Promise<T>): Promise<T>;
  close(): Promise<void>;
  caches: Map<string, unknown>;
}

/** A cache that lives as long as the connection, and is shared by the server's and the dashboard's bundles. */
export function cacheOn<T>(db: Db, name: string, create: () => T): T {
  if (!db.caches.has(name)) db.caches.set(name, create());
  return db.caches.get(name) as T;
}
