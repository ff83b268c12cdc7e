import { setTimeout as sleep } from "node:timers/promises";
import Database from "libsql";
import { toSqlite } from "./sqlite-dialect";

const LOCK_WAIT_MS = 8000;
const LOCK_POLL_MS = 5;
const MAX_CACHED_STATEMENTS = 200;

interface Result {
  columns: string[];
  columnTypes: string[];
  rows: unknown[];
  rowsAffected: number;
}

const isBusy = (error: unknown): boolean => error instanceof Error && /database is locked/.test(error.message);

/**
 * The part of libSQL's client that Prisma's adapter calls. The stock client opens a new connection for every
 * transaction and leaves it to the garbage collector, and it waits for a lock by blocking the thread.
 */
export class SqliteConnection {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(file: string) {
    this.#database = new Database(file);
  }

  async executeMultiple(sql: string): Promise<void> {
    await whenUnlocked(() => this.#database.exec(toSqlite(sql)));
  }

  execute({ sql, args }: { sql: string; args: unknown[] }): Promise<Result> {
    const values = args.map((value) => (typeof value === "boolean" ? BigInt(value) : asInteger(value)));
    return whenUnlocked(() => {
      try {
        return run(this.#prepare(sql), values);
      } catch (error) {
        // libSQL does not reset a statement that failed.
        this.#statements.delete(sql);
        throw error;
      }
    });
  }

  async transaction() {
    await this.executeMultiple("BEGIN IMMEDIATE");
    const rollback = async (): Promise<void> => {
      if (this.#database.inTransaction) await this.executeMultiple("ROLLBACK");
    };
    return {
      execute: this.execute.bind(this),
      commit: () => this.executeMultiple("COMMIT").finally(rollback),
      rollback,
    };
  }

  close(): void {
    this.#statements.clear();
    this.#database.close();
  }

  #prepare(sql: string): Database.Statement {
    if (this.#statements.size > MAX_CACHED_STATEMENTS) this.#statements.clear();
    const statement = this.#statements.get(sql) ?? this.#database.prepare(toSqlite(sql)).safeIntegers(true);
    this.#statements.set(sql, statement);
    return statement;
  }
}

/** libSQL binds every JavaScript number as a float. */
const asInteger = (value: unknown): unknown => (Number.isSafeInteger(value) ? BigInt(value as number) : value);

function run(statement: Database.Statement, values: unknown[]): Result {
  const columns = statement.columns();
  if (columns.length === 0) {
    return { columns: [], columnTypes: [], rows: [], rowsAffected: statement.run(values).changes };
  }
  const rows = statement.raw(true).all(values) as unknown[][];
  return {
    columns: columns.map(({ name }) => name),
    columnTypes: columns.map(({ type }) => type ?? ""),
    rows: rows.map((row) => row.map((value) => (typeof value === "bigint" ? Number(value) : value))),
    rowsAffected: 0,
  };
}

async function whenUnlocked<T>(attempt: () => T): Promise<T> {
  const deadline = Date.now() + LOCK_WAIT_MS;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      await sleep(LOCK_POLL_MS);
    }
  }
}
