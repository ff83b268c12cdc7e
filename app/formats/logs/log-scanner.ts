import { addCount } from "~/base/counting";
import { isOwnAgent } from "~/base/network/own-agent";
import { remember } from "~/base/remember";
import { sourceOf, visitorKind } from "~/engine/paths/request-source";
import { CatchAllWatch } from "./catch-all-watch";
import type { LogEntry } from "./entry";
import { FastLane, type HostCount } from "./fast-lane";
import { BATCH_SIGHTINGS, type Findings, type Sighting } from "./findings";
import { fingerprintOf } from "./fingerprint";
import { loggedHost } from "./host";
import { LineReader } from "./line-reader";
import { LineSplitter, MAX_LINE_BYTES } from "./line-splitter";
import { isSettled, PageCollector } from "./page-collector";
import type { SkipReason } from "./skip-reasons";

/** Pages, and hosts, that are held before they are handed over. */
const MAX_HELD = 100_000;
/** The first batches are small, so that storing starts on the other core soon. */
const FIRST_BATCH = BATCH_SIGHTINGS / 4;
const SUCCESSES = new Set([200, 206, 304]);
const SIGHTED = new Set([404, 410, 301, 302, 307, 308]);

const UNDATED = "The log gives no times, so its misses count for today, and no page was learned from it.";

const hostOf = remember(loggedHost);

/** Bytes that are not UTF-8 become escapes, as a browser would send them. */
function decodeLine(block: Buffer, start: number, end: number): string {
  const line = block.toString("utf8", start, end);
  const text = line.includes("\uFFFD")
    ? block.toString("latin1", start, end).replace(/[\x80-\xff]/g, escapeByte)
    : line;
  return (text.startsWith("\0") ? text.replace(/^\0+/, "") : text).trim();
}

const escapeByte = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;

/** Reads a log's bytes into findings. */
export class LogScanner {
  /** The first line that was not understood, to show in an error. */
  firstBadLine: { text: string; reason: SkipReason } | undefined;
  readonly #reader: LineReader;
  readonly #salt: string;
  readonly #splitter = new LineSplitter(
    (block) => this.#scanLines(block),
    () => this.#skip("line_too_long", ""),
  );
  readonly #fastLane = new FastLane();
  readonly #catchAll: CatchAllWatch;
  readonly #pages = new PageCollector();
  readonly #hosts = new Map<string, HostCount>();
  #batchSize = FIRST_BATCH;
  #lines = 0;
  #skipped: Record<string, number> = {};
  #sightings: Sighting[] = [];
  #errorEntries: LogEntry[] = [];
  #hasAccessLines = false;
  /** The sightings with a dash for a user agent. */
  #agentless: Sighting[] = [];
  #recordsAgents: boolean;

  constructor({ logFormat, server, isPart }: { logFormat?: string; server?: string; isPart?: boolean }) {
    // A part is too short to tell, and most logs do.
    this.#recordsAgents = isPart === true;
    this.#reader = new LineReader(logFormat);
    this.#salt = server ? `${server}\n` : "";
    this.#catchAll = new CatchAllWatch(this.#salt);
  }

  get hasReadRequest(): boolean {
    return this.#reader.hasReadRequest;
  }

  /** Some line had a known format, if not a request. */
  get hasKnownFormat(): boolean {
    return this.#reader.format !== undefined;
  }

  get isFull(): boolean {
    return (
      this.#sightings.length + this.#errorEntries.length >= this.#batchSize ||
      this.#holdsTooMany ||
      this.#catchAll.isFull
    );
  }

  push(chunk: Buffer): void {
    this.#splitter.push(chunk);
  }

  /** Reads a last line that has no line end. */
  end(): void {
    const rest = this.#splitter.takeRest();
    this.#scanLine(decodeLine(rest, 0, rest.length), false);
  }

  /** What was found since the last call. Pages are held to the end, as the same ones keep coming up. */
  take(isLast: boolean): Findings {
    this.#batchSize = Math.min(2 * this.#batchSize, BATCH_SIGHTINGS);
    this.#settleErrorEntries();
    this.#fastLane.settle();
    const hosts = [...this.#hosts].flatMap(([host, { lines }]): Findings["hosts"] => (lines ? [[host, lines]] : []));
    for (const count of this.#hosts.values()) count.lines = 0;
    this.#settleAgentless();
    const findings: Findings = {
      channel: "log",
      format: this.#reader.description,
      fields: this.#reader.fields,
      lines: this.#lines,
      skipped: this.#skipped,
      hosts,
      sightings: this.#sightings,
      pages: isLast || this.#holdsTooMany ? this.#takePages() : [],
      warnings: this.#reader.isUndated ? [UNDATED] : [],
    };
    [this.#lines, this.#skipped, this.#sightings] = [0, {}, []];
    const corrected = this.#catchAll.correct(findings);
    if (corrected.catchAll?.some(({ kind }) => kind === "answers")) this.#fastLane.forget();
    return corrected;
  }

  get #holdsTooMany(): boolean {
    return this.#pages.size >= MAX_HELD || this.#hosts.size >= MAX_HELD;
  }

  #takePages(): Findings["pages"] {
    this.#fastLane.forget();
    this.#hosts.clear();
    return this.#pages.take();
  }

  #scanLines(block: Buffer): void {
    const fastLane = this.#fastLane;
    const text = fastLane.open(block);
    for (let start = 0, end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
      if (end - start > MAX_LINE_BYTES) this.#skip("line_too_long", "");
      else if (fastLane.count(start, end)) this.#lines++;
      else if (end > start) this.#scanLine(decodeLine(block, start, end), true);
    }
  }

  #scanLine(line: string, hasLineEnd: boolean): void {
    const reading = line === "" ? "directive" : this.#reader.read(line);
    if (reading === "directive") return;
    const looksCut = typeof reading === "object" ? reading.needsLineEnd : !reading || reading === "cut_short";
    if (looksCut && !hasLineEnd && (reading || this.hasReadRequest)) return this.#skip("half_written", line);
    if (typeof reading !== "object") return this.#skip(reading ?? "unreadable", line);
    this.#lines++;
    if (this.#reader.isEcho) return void this.#errorEntries.push(reading);
    this.#hasAccessLines = true;
    this.#add(reading, hasLineEnd && this.#reader.format?.fitsFastLane ? line : undefined);
  }

  #add(entry: LogEntry, lineToTeach?: string): void {
    const host = entry.host === undefined ? "" : hostOf(entry.host);
    let hostCount = this.#hosts.get(host);
    if (!hostCount) this.#hosts.set(host, (hostCount = { lines: 0 }));
    hostCount.lines++;
    if (host !== "") this.#fastLane.expectHosts();
    if (isOwnAgent(entry.userAgent)) return;

    const { target, status, userAgent } = entry;
    const time = entry.isUndated ? null : entry.time;
    const isRead = time !== null && (entry.method === "GET" || entry.method === "HEAD");
    const isAgentless = userAgent === "-" || userAgent === "";
    this.#recordsAgents ||= userAgent !== undefined && !isAgentless;
    const isWatched = isRead && this.#catchAll.see(host, entry);
    if (SIGHTED.has(status)) {
      const [visitor, referrer] = [visitorKind(entry.userAgent), sourceOf(target, entry.referrer)];
      const fingerprint = fingerprintOf(this.#salt + entry.identity);
      this.#sightings.push({ host, target, status, time, isConfirmed: isRead, visitor, referrer, fingerprint });
      if (isAgentless) this.#agentless.push(this.#sightings.at(-1) as Sighting);
    } else if (isRead && SUCCESSES.has(status)) {
      const page = this.#pages.add(host, entry);
      if (lineToTeach && !isWatched && isSettled(page)) this.#fastLane.teach(lineToTeach, page, hostCount);
    }
  }

  /** A request with no user agent is a bot's only in a log that records them. */
  #settleAgentless(): void {
    for (const sighting of this.#agentless.splice(0)) if (!this.#recordsAgents) sighting.visitor = "person";
  }

  /** A container's output holds both of nginx's logs, and so each miss twice. */
  #settleErrorEntries(): void {
    for (const entry of this.#errorEntries.splice(0)) {
      if (this.#hasAccessLines) addCount(this.#skipped, "also_in_access_log");
      else this.#add(entry);
    }
  }

  #skip(reason: SkipReason, text: string): void {
    this.firstBadLine ??= { text, reason };
    this.#lines++;
    addCount(this.#skipped, reason);
  }
}
