import { entryOf } from "~/base/counting";
import { databaseOutage } from "~/base/database-outage";
import type { Db } from "~/base/db/db";
import type { Running } from "~/base/running";
import { lockSite } from "~/steps/sites/lock.server";
import { storeTally } from "../counts/store-tally.server";
import { type Channel, Tally } from "../counts/tally";
import type { IntakeMetrics } from "./metrics";
import { Refusal } from "./refusal";

const FLUSH_MS = 1000;
/** When a request has waited this long, new ones are refused. So it is also the most that a crash can lose. */
const MAX_WAIT_MS = 5000;
const EARLY_FLUSH_PATHS = 2000;
const MAX_BUFFERED_PATHS = 20_000;

interface Batch {
  siteId: number;
  tally: Tally;
  requests: number;
  startedAt: number;
}

/** Adds up the requests that one channel saw in memory, and stores them once a second. */
export class CountBuffer {
  readonly #open = new Map<number, Batch>();
  /** Oldest first. A batch stays here until it is stored. */
  readonly #closed: Batch[] = [];
  readonly #timer = setInterval(() => void this.#flush(), FLUSH_MS).unref();
  #flushing: Promise<void> | undefined;
  #outage: string | undefined;

  constructor(
    private readonly services: Running & { db: Db },
    private readonly metrics: IntakeMetrics,
    private readonly channel: Channel,
  ) {
    services.onShutdown(() => this.#drain());
  }

  /** Gives the tally to count one request in, at once. */
  tallyFor(siteId: number, now: number): Tally {
    const oldest = this.#closed[0];
    if (oldest && (this.#outage || now - oldest.startedAt > MAX_WAIT_MS)) {
      throw new Refusal(
        "database_unavailable",
        this.#outage ?? "The database is not taking writes. Try again shortly.",
      );
    }
    const full = this.#open.get(siteId)?.tally.paths ?? 0;
    if (full >= MAX_BUFFERED_PATHS) throw new Refusal("buffer_full", "Too many distinct paths at once.", 1);
    if (full >= EARLY_FLUSH_PATHS) void this.#flush();
    const batch = entryOf(this.#open, siteId, () => ({
      siteId,
      tally: new Tally(this.channel),
      requests: 0,
      startedAt: now,
    }));
    batch.requests++;
    return batch.tally;
  }

  async #drain(): Promise<void> {
    clearInterval(this.#timer);
    await this.#flushing;
    await this.#flush();
    const requests = this.#closed.reduce((sum, batch) => sum + batch.requests, 0);
    if (requests > 0) this.services.log.error({ requests }, "counts were lost: the database is out of service");
  }

  #flush(): Promise<void> {
    return (this.#flushing ??= this.#storeAll().finally(() => (this.#flushing = undefined)));
  }

  async #storeAll(): Promise<void> {
    this.#closed.push(...this.#open.values());
    this.#open.clear();
    for (let batch; (batch = this.#closed[0]); this.#closed.shift()) {
      try {
        await this.#store(batch);
        this.#outage = undefined;
      } catch (error) {
        this.#outage = databaseOutage(error);
        this.services.log.error({ err: error, requests: batch.requests }, "counts could not be stored");
        if (this.#outage) return;
        this.metrics.drop(this.channel, "not_stored", batch.requests);
      }
    }
  }

  async #store({ siteId, tally }: Batch): Promise<void> {
    const maxPaths = this.services.env.PATHMEND_MAX_PATHS;
    const evicted = await this.services.db.write(async (tx) => {
      return storeTally(tx, { siteId, changeSeq: await lockSite(tx, siteId), maxPaths }, tally);
    });
    this.metrics.evict(evicted);
  }
}
