import { withoutWww } from "~/engine/paths/hosts";
import { splitTarget } from "~/engine/paths/request-path";
import { visitorKind } from "~/engine/paths/request-source";
import type { Visitor } from "~/engine/paths/visitor";
import { unguardCell } from "~/formats/files/csv";
import { findHeader, looksLikePath, readTable, type TableRow } from "~/formats/files/table";
import { loggedHost } from "~/formats/logs/host";
import type { SkipReason } from "~/formats/logs/skip-reasons";
import { dateReader } from "./dates";
import { REPORT_FORMATS, type ReportField, type ReportFormat } from "./formats";

export interface ReportRow {
  url: string;
  time: number | null;
  visitor: Visitor;
  referrer?: string;
  /** What else tells this request from another for the same URL. */
  details: string;
}

export interface Report {
  format: string;
  rows: (ReportRow | SkipReason)[];
}

type Columns = Partial<Record<ReportField, number>>;

/** Search Console's date for a URL that it has not crawled. */
const NO_DATE = /^(|-|n\/a|1970-01-01.*|1969-12-31.*)$/i;

export const hostOfUrl = (url: string): string => loggedHost(splitTarget(url)?.host?.replace(/.*@/, ""));

export function findFormat(rows: TableRow[]): { format: ReportFormat; index: number; columns: Columns } | undefined {
  for (const format of REPORT_FORMATS) {
    const header = findHeader(rows, format.columns as Record<ReportField, string[]>, format.required);
    if (header) return { format, ...header };
  }
  return undefined;
}

function withoutExternalLinks(rows: Report["rows"]): Report["rows"] {
  const links = rows.filter((row) => typeof row === "object");
  const siteOf = (url = "") => withoutWww(hostOfUrl(url));
  const crawled = new Set(["", ...links.map(({ referrer }) => siteOf(referrer))]);
  if (!links.some(({ url }) => crawled.has(siteOf(url)))) return rows;
  return rows.map((row) => (typeof row === "object" && !crawled.has(siteOf(row.url)) ? "external_link" : row));
}

function readColumns(rows: TableRow[], format: ReportFormat, columns: Columns): Report["rows"] {
  const readDate = dateReader(rows, columns.date ?? -1);
  const read = rows.map(({ cells }): ReportRow | SkipReason => {
    const cell = (field: ReportField) => (field in columns ? unguardCell(cells[columns[field] ?? 0] ?? "") : undefined);
    const [url = "", date = "", userAgent, referrer] = [cell("url"), cell("date"), cell("userAgent"), cell("referrer")];
    if (!looksLikePath(url)) return "bad_request";
    const status = /^\d+/.exec(cell("status") ?? "")?.[0];
    if (status !== undefined && status !== "404" && status !== "410") return "not_missing";
    const time = NO_DATE.test(date) ? null : readDate(date);
    if (time === undefined) return "bad_time";
    const visitor = userAgent === undefined ? format.visitor : visitorKind(userAgent);
    return { url, time, visitor, referrer, details: [cell("client"), userAgent, referrer].join("\n") };
  });
  return format.isCrawl ? withoutExternalLinks(read) : read;
}

/** One URL a line. Commas belong to the URL, but not the empty cells that a spreadsheet adds. */
function readList(text: string): Report["rows"] {
  const lines = text.split("\n").map((line) => {
    const cell = line.replace(/\t.*/, "").trim();
    return /^"(.*)"[,;]*$/.exec(cell)?.[1]?.replaceAll('""', '"').trim() ?? cell.replace(/(^|[,;])[,;]+$|^[,;]$/, "");
  });
  // Lines above the first URL are a title. With no URL at all, only the first may be.
  const first = lines.findIndex(looksLikePath);
  const start = first < 0 ? lines.findIndex(Boolean) + 1 : first;
  const urls = lines.slice(start).filter((line) => line !== "" && !line.startsWith("#"));
  return urls.map((url) => (looksLikePath(url) ? { url, time: null, visitor: "person", details: "" } : "bad_request"));
}

export function readRows(text: string): Report {
  const isPlainList = looksLikePath(text.trimStart());
  const table = isPlainList ? [] : readTable(text);
  const found = findFormat(table);
  if (!found || table[found.index]?.cells.length === 1) return { format: "list of URLs", rows: readList(text) };
  const header = table[found.index]?.cells.join();
  const rows = table.slice(found.index + 1).filter(({ cells }) => cells.join() !== header);
  return { format: found.format.name, rows: readColumns(rows, found.format, found.columns) };
}
