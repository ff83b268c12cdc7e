import { checkTable, parseTable } from "./check-table";
import { connect, type Connection, type ConnectionOptions } from "./connection";
import { createErrorLog } from "./error-log";
import { createMatcher, type Match, type Matcher } from "./matcher";
import { RULES_READ, type Rule, type Table } from "./table";
import { checkMilliseconds, createTask, isEdge, type Attempt } from "./task";

const DEFAULT_POLL_MS = 30_000;
const MAX_RETRY_IN_POLLS = 10;

/** Keeps the last good table, as JSON, across restarts. */
export interface TableStore {
  load(): string | null | undefined | Promise<string | null | undefined>;
  save(json: string): void | Promise<void>;
}

type RuleInJson = Omit<Rule, "status"> & { status: number };

export interface ResolverOptions extends ConnectionOptions {
  /** A token with the scope `read`. A public table needs none. */
  readToken?: string;
  /** The table to start from, as `pathmend export json` prints it. With no `server`, it is the only one. */
  table?: { format: number; version: number; rules: RuleInJson[]; rulesV2?: RuleInJson[]; cacheSeconds?: number };
  store?: TableStore;
  pollMs?: number;
  /** What the dashboard calls this resolver. */
  name?: string;
}

export interface Resolver {
  /** The version of the table in use, or 0 with none. */
  readonly version: number;
  /** What the table does with a path and query. It never waits, and starts a poll if one is overdue. */
  resolve(pathAndQuery: string): Match | null;
  /** Polls now. Never rejects: false means that the poll failed. */
  refresh(): Promise<boolean>;
  /** Polls only if one is due. Hand the promise to the host's `waitUntil`. */
  refreshIfDue(): Promise<unknown> | undefined;
  /** Resolves when there is a table, when the first poll has failed, or when the time is up. */
  ready(maxWaitMs: number): Promise<void>;
  close(): void;
}

function requestTable(
  connection: Connection,
  held: { name: string; version: number; etag: string },
  signal: AbortSignal,
) {
  const { name, version, etag } = held;
  if (typeof document !== "undefined") {
    // Headers of our own would cost a preflight, and the browser's cache sends the ETag by itself.
    const query = `resolver=${encodeURIComponent(name)}&version=${version}&rules=${RULES_READ}`;
    return connection.request(`table.json?${query}`, { headers: {}, cache: "no-cache", credentials: "omit", signal });
  }
  const headers = {
    "Pathmend-Resolver": name.replace(/[^ -~]/g, "?"),
    "Pathmend-Version": String(version),
    "Pathmend-Rules": String(RULES_READ),
  };
  return connection.request("table.json", { headers: etag ? { ...headers, "If-None-Match": etag } : headers, signal });
}

/** Holds a site's published table and keeps it fresh. Lookups never wait on Pathmend. */
export function createResolver(options: ResolverOptions): Resolver {
  const { store, pollMs = DEFAULT_POLL_MS, name = "resolver" } = options;
  checkMilliseconds("pollMs", pollMs);
  const isOffline = !options.server && Boolean(options.table ?? store);
  const connection = isOffline ? undefined : connect(options, options.readToken || options.token);
  const errors = createErrorLog(options.onError);
  let held: { matcher: Matcher; version: number; etag: string } | undefined;
  let hasReadStore = false;
  let hasTried = false;
  let storeRead: Promise<void> | undefined;

  function hold(table: Table, etag = ""): void {
    held = { matcher: createMatcher(table.rules, table.cacheSeconds), version: table.version, etag };
  }

  async function readStore(): Promise<void> {
    try {
      const loaded = store?.load();
      // A file is read at once, so that it serves the very first request.
      const json = typeof loaded === "string" ? loaded : await loaded;
      const table = typeof json === "string" ? parseTable(json) : undefined;
      if (table && !held?.etag && table.version >= (held?.version ?? 0)) hold(table);
    } catch (error) {
      errors.failed(error);
    }
    hasReadStore = true;
  }

  async function download(from: Connection, { signal, isSuperseded }: Attempt): Promise<void> {
    const response = await requestTable(from, { name, version: held?.version ?? 0, etag: held?.etag ?? "" }, signal);
    const etag = response.headers.get("etag") ?? "";
    if (response.status === 304) return;
    const json = await response.text();
    if (isSuperseded() || (etag && etag === held?.etag)) return;
    const table = parseTable(json);
    if (table.version === 0 && held?.version) {
      throw new Error(`Pathmend has published no table for this site, so version ${held.version} stays in use.`);
    }
    hold(table, etag);
    try {
      await store?.save(json);
    } catch (error) {
      errors.failed(error);
    }
  }

  async function poll(attempt: Attempt): Promise<number> {
    if (store && !hasReadStore) await (storeRead = readStore());
    if (!connection) return Infinity;
    await download(connection, attempt).finally(() => (hasTried = true));
    return pollMs;
  }

  const task = createTask({ work: poll, maxRetryMs: pollMs * MAX_RETRY_IN_POLLS, errors });
  if (options.table) hold(checkTable(options.table));
  if (isEdge) task.wake(0);
  else void task.run();

  return {
    get version() {
      return held?.version ?? 0;
    },
    resolve(pathAndQuery) {
      task.runIfDue();
      return held?.matcher.match(pathAndQuery) ?? null;
    },
    refresh: task.run,
    refreshIfDue: task.claim,
    async ready(maxWaitMs) {
      if (held || hasTried || (!connection && hasReadStore)) return;
      const polled = task.run();
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, maxWaitMs);
        const finish = (): void => {
          clearTimeout(timer);
          resolve();
        };
        void polled.then(finish);
        void storeRead?.then(() => held && finish());
      });
    },
    close: task.stop,
  };
}
