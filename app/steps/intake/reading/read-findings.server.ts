import { UserError } from "~/base/errors";
import { type Chunks, peek } from "~/formats/files/chunks.server";
import { DamagedGzip, unpackStream } from "~/formats/files/unpack-stream.server";
import type { Findings } from "~/formats/logs/findings";
import { isJsonDocument, oneRecordALine } from "~/formats/logs/json-records";
import { LineReader } from "~/formats/logs/line-reader";
import { LogScanner } from "~/formats/logs/log-scanner";
import { EXPECTED_FORMATS } from "~/formats/logs/readers/index";
import { SKIP_REASONS } from "~/formats/logs/skip-reasons";
import type { ReportColumnChoice } from "~/formats/reports/column-choice";

const HEAD_BYTES = 16_384;
const HEAD_LINES = 20;
/** A file with no request in this much is not a log. */
const GIVE_UP_BYTES = 16 * 2 ** 20;
/** From a pipe that stays open, what has come is stored this often. */
const HAND_OVER_MS = 5000;

export interface ReadOptions {
  /** An nginx `log_format`. Without one the format is detected. */
  logFormat?: string;
  /** Keeps this server's lines apart from identical ones of another. */
  server?: string;
  /** The columns of a report, where its header does not tell them. */
  columns?: ReportColumnChoice;
  /** Of a report. */
  encoding?: string;
  /** A stretch of a log that is being followed, which need not hold any request. */
  isPart?: boolean;
}

/** Resolves when there is room for more. */
type HandOver = (findings: Findings) => Promise<void>;

/** A row of titles, one of them for the status. The rows below may quote a request, and still be a table's. */
const TABLE_HEADER = /^(?=.*(status|code))"?[\p{L}@][\p{L}\d _.()@"-]*(?:[,;\t]"?[\p{L}@][\p{L}\d _.()@"-]*){2,}$/iu;
/** Such a line reads as a record if it has only one, but the next may have several. */
const WHOLE_ARRAY = /^\[\s*\{.*\]$/;

function startsAsLog(head: Buffer, logFormat: string | undefined): boolean {
  const reader = new LineReader(logFormat);
  const lines = head
    .toString("utf8", 0, HEAD_BYTES)
    .split(/[\r\n]+/, HEAD_LINES)
    .map((line) => line.trim());
  const [first = ""] = lines;
  if (!logFormat && (TABLE_HEADER.test(first.slice(0, 2000)) || WHOLE_ARRAY.test(first))) return false;
  return lines.some((line) => !/^[[\]],?$/.test(line) && reader.read(line) !== undefined);
}

async function* withNewlines(chunks: Chunks): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk.map((byte) => (byte === 13 ? 10 : byte)));
}

function notALog({ firstBadLine }: LogScanner, { logFormat }: ReadOptions): UserError {
  const expected = logFormat
    ? "Expected lines in the given log format."
    : `Expected an access log (${EXPECTED_FORMATS}), a 404 report or a list of URLs. For another nginx format, give its log_format with --log-format.`;
  const shown = firstBadLine?.text.slice(0, 120).replace(/\p{C}/gu, "?");
  const found = firstBadLine
    ? `It starts with a line ${SKIP_REASONS[firstBadLine.reason]}${shown ? `: ${shown}` : "."}`
    : "It is empty.";
  return new UserError("unreadable_file", `The file has no readable line. ${expected} ${found}`);
}

async function scanLog(chunks: Chunks, options: ReadOptions, handOver: HandOver): Promise<void> {
  const scanner = new LogScanner(options);
  const warnings: string[] = [];
  const timer = setInterval(() => scanner.hasReadRequest && void handOver(scanner.take(false)), HAND_OVER_MS);
  let size = 0;
  try {
    for await (const chunk of chunks) {
      scanner.push(chunk);
      if (scanner.isFull) await handOver(scanner.take(false));
      // The hole at the start of a truncated log is no sign of another kind of file.
      if (chunk[0] !== 0) size += chunk.length;
      if (size > GIVE_UP_BYTES && !scanner.hasKnownFormat && !options.isPart) throw notALog(scanner, options);
    }
    scanner.end();
  } catch (error) {
    if (!(error instanceof DamagedGzip) || !scanner.hasReadRequest) throw error;
    warnings.push(`The gzip file is damaged (${error.message}), so only its start was read. Import a whole copy.`);
  } finally {
    clearInterval(timer);
  }
  const reason = scanner.firstBadLine?.reason;
  const hasOnlyMessages =
    scanner.hasKnownFormat && (reason === undefined || reason === "not_a_request" || reason === "bad_request");
  if (!scanner.hasReadRequest && !hasOnlyMessages && !options.isPart) throw notALog(scanner, options);
  const last = scanner.take(true);
  await handOver({ ...last, warnings: [...last.warnings, ...warnings] });
}

async function readContent(content: Chunks, options: ReadOptions, handOver: HandOver): Promise<void> {
  const isEnough = (head: Buffer) =>
    head.length >= HEAD_BYTES || startsAsLog(head.subarray(0, head.lastIndexOf(10) + 1), options.logFormat);
  const [head, whole] = await peek(content, isEnough);
  if (options.columns || (!options.isPart && !startsAsLog(head, options.logFormat))) {
    // Loaded only here, as a log's import should not wait for the CSV reader.
    const { isReport, readReport } = await import("~/formats/reports/read-report.server");
    if (options.columns || isReport(head)) {
      for (const findings of await readReport(whole, options)) await handOver(findings);
      return;
    }
    if (!options.logFormat && isJsonDocument(head)) return scanLog(oneRecordALine(whole), options, handOver);
  }
  const endsLinesInReturn = !head.includes(10) && /\r./s.test(head.toString("latin1"));
  return scanLog(endsLinesInReturn ? withNewlines(whole) : whole, options, handOver);
}

/** Works out what a file is, and reads it. */
export async function readFindings(
  file: { chunks: Chunks; bytesRead: () => number },
  options: ReadOptions,
  handOver: HandOver,
): Promise<void> {
  try {
    await readContent(await unpackStream(file.chunks, file.bytesRead), options, handOver);
  } catch (error) {
    if (!(error instanceof DamagedGzip)) throw error;
    throw new UserError("unreadable_file", `The gzip file is damaged: ${error.message}.`);
  }
}
