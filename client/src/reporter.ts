import { connect, RefusedError, type ConnectionOptions } from "./connection";
import { createErrorLog } from "./error-log";
import { checkMilliseconds, createTask, type Attempt } from "./task";

const DEFAULT_FLUSH_MS = 1000;
const MAX_RETRY_IN_FLUSHES = 60;
const MAX_QUEUED_EVENTS = 10_000;
const MAX_BATCH_EVENTS = 500;
/** At three bytes a character, still under the 1 MB that Pathmend takes in a post. */
const MAX_BATCH_CHARACTERS = 300_000;
/** Enough for a full queue of the widest events. A flush must end even if events arrive as fast as they leave. */
const MAX_POSTS_IN_FLUSH = 200;
const MAX_URL_LENGTH = 2048;
const MAX_HEADER_LENGTH = 1024;
/** Sending the same batch again could only get the same answer. */
const FINAL_REFUSALS = [400, 413, 422];

export interface ReporterOptions extends ConnectionOptions {
  /** A token with the scope `ingest`. */
  ingestToken?: string;
  /** How long an event waits for others to share its post. */
  flushMs?: number;
}

/** A request that no page answered. */
export interface Visit {
  /** The path and query. */
  url: string;
  method?: string;
  referrer?: string | null;
  userAgent?: string | null;
}

export interface Reporter {
  /** Events that were given up, because the queue was full or Pathmend could never take them. */
  readonly dropped: number;
  /** Queues a miss or, given the source of the rule that answered it, a rule hit. */
  report(event: Visit & { rule?: string }): void;
  /** Sends what is queued. Never rejects: false means that a post failed, and its events wait for a retry. */
  flush(): Promise<boolean>;
  /** As `flush`, unless the reporter is backing off. Hand the promise to the host's `waitUntil`. */
  flushIfAble(): Promise<unknown> | undefined;
  /** Flushes, and stops the timers. */
  close(): Promise<boolean>;
}

function serialize({ url, method, referrer, userAgent, rule }: Visit & { rule?: string }, id: string): string {
  return JSON.stringify({
    id,
    time: Date.now(),
    url,
    method,
    referrer: referrer?.slice(0, MAX_HEADER_LENGTH) || undefined,
    userAgent: userAgent?.slice(0, MAX_HEADER_LENGTH) || undefined,
    rule,
  });
}

function firstBatch(queue: Set<string>): string[] {
  const batch: string[] = [];
  let characters = 0;
  for (const event of queue) {
    characters += event.length;
    if (batch.length === MAX_BATCH_EVENTS || (batch.length > 0 && characters > MAX_BATCH_CHARACTERS)) break;
    batch.push(event);
  }
  return batch;
}

const randomName = (): string => [Date.now(), Math.random() * 2 ** 52].map((n) => Math.floor(n).toString(36)).join("");

/** Posts misses and rule hits in the background. Each event has an id, so one that is sent twice counts once. */
export function createReporter(options: ReporterOptions): Reporter {
  const { flushMs = DEFAULT_FLUSH_MS } = options;
  checkMilliseconds("flushMs", flushMs);
  const connection = connect(options, options.ingestToken || options.token);
  const errors = createErrorLog(options.onError);
  // An event leaves only when Pathmend has stored it, so a post that the host cuts short loses nothing.
  const queue = new Set<string>();
  let idPrefix: string | undefined;
  let reported = 0;
  let dropped = 0;

  async function postBatch({ signal }: Attempt): Promise<number> {
    const batch = firstBatch(queue);
    if (batch.length === 0) return Infinity;
    try {
      const headers = { "Content-Type": "application/json" };
      const body = `{"events":[${batch.join()}]}`;
      await (await connection.request("events", { method: "POST", headers, body, signal })).text();
    } catch (error) {
      if (!(error instanceof RefusedError && FINAL_REFUSALS.includes(error.status))) throw error;
      dropped += batch.length;
      errors.failed(error);
    }
    for (const event of batch) queue.delete(event);
    return queue.size < MAX_BATCH_EVENTS ? flushMs : 0;
  }

  const task = createTask({ work: postBatch, maxRetryMs: flushMs * MAX_RETRY_IN_FLUSHES, errors });

  async function flush(): Promise<boolean> {
    for (let posts = 0; queue.size > 0 && posts < MAX_POSTS_IN_FLUSH; posts++) {
      if (!(await task.run())) return false;
    }
    return true;
  }

  return {
    get dropped() {
      return dropped;
    },
    report(event) {
      const url = event.url.length > MAX_URL_LENGTH ? event.url.replace(/\?.*/s, "") : event.url;
      if (url.length > MAX_URL_LENGTH || queue.size >= MAX_QUEUED_EVENTS) {
        dropped++;
      } else {
        // Drawn on first use: a serverless host may clone a process after it has started.
        idPrefix ??= randomName();
        queue.add(serialize({ ...event, url }, `${idPrefix}-${reported++}`));
      }
      task.wake(flushMs);
      task.runIfDue();
    },
    flush,
    flushIfAble() {
      if (queue.size === 0) return undefined;
      task.wake(0);
      return task.claim()?.then((isSent) => isSent && flush());
    },
    close() {
      task.stop();
      return flush();
    },
  };
}
