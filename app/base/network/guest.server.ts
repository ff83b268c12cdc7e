import { pipeline, type Readable, type Transform } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { constants, createBrotliDecompress, createUnzip } from "node:zlib";
import type { Agent } from "undici";
import { isUserError, messageOf, UserError } from "~/base/errors";
import { failure, guardedAgent, MAX_REDIRECTS, type Reach, TIMEOUT_MS } from "./guarded-request.server";
import { USER_AGENT } from "./own-agent";
import type { SiteAddress } from "./site-address";

const DEFAULT_RATE = 5;
const MAX_RETRIES = 3;
const MAX_WAIT_SECONDS = 120;
/** An unwanted body up to this size is read and dropped, which keeps the connection. */
const DRAINED_BYTES = 128 * 1024;

const CONNECTION_LOST = new Set(["UND_ERR_SOCKET", "UND_ERR_CLOSED", "ECONNRESET", "EPIPE"]);

export interface Question {
  method?: "GET" | "HEAD";
  headers?: Record<string, string>;
  /** How much of a successful answer of this type to read. The rest is cut off. */
  bytesFor?: (contentType: string) => number;
  /** False to get a "slow down" as the answer, in place of waiting and asking again. */
  isPatient?: boolean;
}

export interface Answer {
  url: URL;
  status: number;
  /** Empty for one that was not sent. */
  header(name: string): string;
  /** Where a redirect leads. */
  location?: URL;
  body?: Buffer;
}

const UNPACKERS: Record<string, () => Transform> = {
  gzip: () => createUnzip({ finishFlush: constants.Z_SYNC_FLUSH }),
  deflate: () => createUnzip({ finishFlush: constants.Z_SYNC_FLUSH }),
  br: createBrotliDecompress,
};

async function readStart(body: Readable, encoding: string, limit: number): Promise<Buffer> {
  const unpacker = Object.hasOwn(UNPACKERS, encoding) ? UNPACKERS[encoding]?.() : undefined;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (unpacker ? pipeline(body, unpacker, () => {}) : body) as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((size += chunk.length) >= limit) break;
  }
  return Buffer.concat(chunks, Math.min(size, limit));
}

function locationOf(url: URL, status: number, header: string): URL | undefined {
  // Servers send a path's UTF-8 bytes as they are.
  const text = header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  return status >= 300 && status < 400 && text && URL.canParse(text, url.href) ? new URL(text, url) : undefined;
}

/** The seconds that a server asks for, if it asks. */
function waitAskedBy({ status, header }: Answer, attempt: number): number | undefined {
  if (status !== 429 && status !== 503) return undefined;
  const text = header("retry-after");
  const seconds = /^\d+$/.test(text) ? Number(text) : (Date.parse(text) - Date.now()) / 1000;
  if (!Number.isNaN(seconds)) return Math.max(0, seconds);
  return status === 429 ? 2 ** attempt : undefined;
}

/** Asks a site many things, through the address guard, no faster than it should. */
export class Guest {
  bytesRead = 0;
  readonly #home: URL;
  readonly #agents = new Map<string, Promise<Agent>>();
  #gapMs: number;
  #nextTurnAt = 0;
  #pausedUntil = 0;

  constructor(
    private readonly address: SiteAddress,
    private readonly reach: Reach,
    private readonly signal?: AbortSignal,
  ) {
    this.#home = new URL(address.url);
    const rate = address.rate ?? DEFAULT_RATE;
    this.#gapMs = rate > 0 ? 1000 / rate : 0;
  }

  /** A rate that the operator chose stands. */
  keepGap(seconds: number): void {
    if (this.address.rate === undefined) this.#gapMs = Math.max(this.#gapMs, seconds * 1000);
  }

  /** One request; redirects are not followed. When the site asks for a pause, every request waits. */
  async ask(url: URL, question: Question = {}): Promise<Answer> {
    for (let attempt = 0; ; attempt++) {
      await this.#waitForTurn();
      const answer = await this.#send(url, question);
      const seconds = waitAskedBy(answer, attempt);
      if (seconds === undefined || question.isPatient === false) return answer;
      if (seconds > MAX_WAIT_SECONDS)
        throw new UserError("site_busy", `${url.origin} asks to be left alone for ${Math.ceil(seconds)} seconds.`, 422);
      this.#pausedUntil = Math.max(this.#pausedUntil, Date.now() + seconds * 1000);
      if (attempt === MAX_RETRIES) return answer;
    }
  }

  /** The last answer, after the redirects that `mayFollow` allows. */
  async follow(url: URL, question: Question, mayFollow: (next: URL) => boolean = () => true): Promise<Answer> {
    let answer = await this.ask(url, question);
    for (let hops = 0; answer.location && hops < MAX_REDIRECTS; hops++) {
      if (!/^https?:$/.test(answer.location.protocol) || !mayFollow(answer.location)) break;
      answer = await this.ask(answer.location, question);
    }
    return answer;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#agents.values()].map(async (agent) => (await agent).destroy()));
  }

  async #waitForTurn(): Promise<void> {
    do {
      this.signal?.throwIfAborted();
      const turn = Math.max(Date.now(), this.#nextTurnAt, this.#pausedUntil);
      this.#nextTurnAt = turn + this.#gapMs;
      if (turn > Date.now()) await sleep(turn - Date.now(), undefined, { signal: this.signal });
    } while (this.#pausedUntil > Date.now());
  }

  /** The same host and port, and never from https down to http. */
  #secretsFor(url: URL): Record<string, string> {
    const isHome = url.host === this.#home.host && (url.protocol === this.#home.protocol || url.protocol === "https:");
    return isHome ? this.address.headers : {};
  }

  async #send(url: URL, question: Question, isRepeat = false): Promise<Answer> {
    const { method = "GET", headers, bytesFor } = question;
    const agent = this.#agents.get(url.origin) ?? guardedAgent(url, this.reach);
    this.#agents.set(url.origin, agent);
    const timeoutMs = this.reach.timeoutMs ?? TIMEOUT_MS;
    const request = new AbortController();
    const abort = (): void => request.abort();
    const timer = setTimeout(abort, timeoutMs);
    this.signal?.addEventListener("abort", abort);
    try {
      const response = await (
        await agent
      ).request({
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        headers: {
          "user-agent": USER_AGENT,
          accept: "text/html,*/*",
          "accept-encoding": "gzip, br",
          ...headers,
          ...this.#secretsFor(url),
        },
        signal: request.signal,
      });
      const { statusCode: status } = response;
      const header = (name: string): string => String(response.headers[name] ?? "");
      const limit = status === 200 && method === "GET" ? (bytesFor?.(header("content-type")) ?? 0) : 0;
      const body =
        limit > 0 ? await readStart(response.body, header("content-encoding").toLowerCase(), limit) : undefined;
      if (!body) await response.body.dump({ limit: DRAINED_BYTES });
      this.bytesRead += body?.length ?? 0;
      return { url, status, header, location: locationOf(url, status, header("location")), body };
    } catch (error) {
      this.signal?.throwIfAborted();
      if (isUserError(error)) throw error;
      if (request.signal.aborted) throw failure(url.origin, `did not answer within ${timeoutMs / 1000} seconds`);
      // A server may close a kept connection just as it is used again.
      if (!isRepeat && CONNECTION_LOST.has((error as { code?: string }).code ?? ""))
        return await this.#send(url, question, true);
      // The host may have moved, so it is looked up again.
      if (this.#agents.get(url.origin) === agent && this.#agents.delete(url.origin))
        agent.then((old) => old.close()).catch(() => {});
      throw failure(url.origin, `could not be reached (${messageOf((error as AggregateError).errors?.[0] ?? error)})`);
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener("abort", abort);
    }
  }
}
