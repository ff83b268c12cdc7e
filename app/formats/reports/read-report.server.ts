import { normalizePath } from "~client/path";
import { addCount } from "~/base/counting";
import { isUserError, UserError } from "~/base/errors";
import { readWhole } from "~/base/read-whole";
import { splitTarget } from "~/engine/paths/request-path";
import { sourceOf } from "~/engine/paths/request-source";
import { type Chunks, copies } from "~/formats/files/chunks.server";
import { decodeText } from "~/formats/files/decode";
import { detectFile, HEAD_BYTES } from "~/formats/files/detect";
import { MAX_TABLE_ROWS } from "~/formats/files/limits";
import { readTable, type TableRow } from "~/formats/files/table";
import { BATCH_SIGHTINGS, type Findings, type Sighting } from "~/formats/logs/findings";
import { fingerprintOf } from "~/formats/logs/fingerprint";
import { findFormat, hostOfUrl, readRows, type Report, type ReportRow } from "./read-rows";

const OTHER_KINDS = {
  sitemap: "This is a sitemap, not a log or a 404 report. Add its pages with: pathmend pages add FILE",
  rules: "This is a list of redirects, not a log or a 404 report. Import it with: pathmend rules import FILE",
};

function firstRows(head: Buffer): TableRow[] {
  const text = head.toString("utf8", 0, HEAD_BYTES).replace(/\r\n?/g, "\n").trim();
  try {
    return readTable(head.length < HEAD_BYTES ? text : text.slice(0, text.lastIndexOf("\n")));
  } catch (error) {
    if (isUserError(error)) return [];
    throw error;
  }
}

/** For a file that does not start as a log. Refuses one that another command takes. */
export function isReport(head: Buffer): boolean {
  const kind = detectFile(head);
  if (kind === "report" || kind === "list") return true;
  const rows = firstRows(head);
  const found = findFormat(rows);
  if (kind === "log") return found !== undefined;
  // A crawler's links have a source and a destination, as redirects do. No redirect has the status 404.
  const cellsOf = (column = -1) => rows.map(({ cells }) => cells[column] ?? "");
  const hasMisses = cellsOf(found?.columns.status).includes("404");
  if (hasMisses || cellsOf(found?.columns.mark).some((type) => /^(hyperlink|ahref)$/i.test(type))) return true;
  throw new UserError("wrong_kind", OTHER_KINDS[kind]);
}

function toSighting({ url, time, visitor, referrer, details }: ReportRow): Sighting {
  const { path = "", query } = splitTarget(url) ?? {};
  return {
    host: hostOfUrl(url),
    target: url,
    status: 404,
    time,
    isConfirmed: false,
    visitor,
    referrer: sourceOf(url, referrer),
    // To the minute, as a spreadsheet that saves the file again drops the seconds.
    fingerprint: fingerprintOf(
      [normalizePath(path), query, time && Math.floor(time / 60_000), visitor, details].join(),
    ),
  };
}

function toFindings(format: string, rows: Report["rows"]): Findings {
  const sightings = rows.filter((row) => typeof row === "object").map(toSighting);
  const [skipped, hosts] = [{}, {}];
  for (const row of rows) if (typeof row === "string") addCount(skipped, row);
  for (const { host } of sightings) addCount(hosts, host);
  const lines = rows.length;
  return {
    channel: "report",
    format,
    lines,
    skipped,
    hosts: Object.entries(hosts),
    sightings,
    pages: [],
    warnings: [],
  };
}

function* inBatches({ format, rows }: Report): Generator<Findings> {
  for (let start = 0; start === 0 || start < rows.length; start += BATCH_SIGHTINGS) {
    yield toFindings(format, rows.slice(start, start + BATCH_SIGHTINGS));
  }
}

export async function readReport(chunks: Chunks): Promise<Iterable<Findings>> {
  const report = readRows(decodeText(await readWhole(copies(chunks))));
  if (report.rows.length > MAX_TABLE_ROWS) {
    throw new UserError("too_large", `The list has over ${MAX_TABLE_ROWS.toLocaleString("en")} rows. Split it.`, 413);
  }
  if (report.rows.length > 0 && report.rows.every((row) => row === "bad_request" || row === "bad_time")) {
    const expected = "a path or URL in each row, and dates like 2026-03-31";
    throw new UserError("unreadable_file", `The file (${report.format}) has no readable row. Expected ${expected}.`);
  }
  return inBatches(report);
}
