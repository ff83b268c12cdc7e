import type { Store } from "./db";
import type { SqliteConnection, SqliteResult } from "./sqlite-connection.server";

type Method = (...args: unknown[]) => Promise<unknown>;

async function loadPrisma(connection: SqliteConnection): Promise<Record<string, unknown>> {
  const [{ PrismaLibSql }, { PrismaClient }] = await Promise.all([
    import("@prisma/adapter-libsql"),
    import("./generated/sqlite/client"),
  ]);
  const adapter = new PrismaLibSql({ url: "file:unused" });
  adapter.createClient = () => connection as unknown as ReturnType<typeof adapter.createClient>;
  return new PrismaClient({ adapter }) as unknown as Record<string, unknown>;
}

/** The same values as Prisma gives for a raw query. */
function valueOf(stored: unknown, type: string | undefined): unknown {
  if (stored === null) return null;
  if (type === "BOOLEAN") return Boolean(stored);
  if (type !== "TIMESTAMP") return stored;
  // SQLite's own CURRENT_TIMESTAMP is in UTC, and does not say so.
  return new Date(typeof stored === "string" ? stored.replace(/^(\S+) ([\d:]+)$/, "$1T$2Z") : Number(stored));
}

const toObjects = ({ columns, columnTypes, rows }: SqliteResult): object[] =>
  rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, valueOf(row[i], columnTypes[i])])));

/**
 * Makes stores on one connection. Loading Prisma takes a third of a second, so it waits for the first use of a model,
 * and raw SQL goes straight to the connection. A closed store refuses work, so none can outlive its transaction.
 */
export function sqliteStores(connection: SqliteConnection): () => { store: Store; close: () => Promise<void> } {
  let prisma: ReturnType<typeof loadPrisma> | undefined;
  const raw: Record<string, Method> = {
    $queryRawUnsafe: async (sql, ...args) => toObjects(await connection.execute({ sql: String(sql), args })),
    $executeRawUnsafe: async (sql, ...args) => (await connection.execute({ sql: String(sql), args })).rowsAffected,
  };
  const viaPrisma =
    (model: string | undefined, name: string): Method =>
    async (...args) => {
      const client = await (prisma ??= loadPrisma(connection));
      return ((model ? client[model] : client) as Record<string, Method>)[name]?.(...args);
    };

  return () => {
    const running = new Set<Promise<unknown>>();
    let isOpen = true;
    const guarded =
      (method: Method): Method =>
      (...args) => {
        if (!isOpen) return Promise.reject(new Error("The transaction or connection is already closed."));
        const call = method(...args).finally(() => running.delete(call));
        running.add(call);
        return call;
      };
    const members = (member: (name: string) => unknown): object =>
      new Proxy({}, { get: (_, name) => (typeof name === "string" && name !== "then" ? member(name) : undefined) });
    const store = members((name) =>
      name.startsWith("$")
        ? guarded(raw[name] ?? viaPrisma(undefined, name))
        : members((method) => guarded(viaPrisma(name, method))),
    );
    return {
      store: store as Store,
      async close() {
        isOpen = false;
        await Promise.allSettled(running);
      },
    };
  };
}
