import { UserError } from "~/base/errors";
import { withoutWww } from "~/engine/paths/hosts";
import { splitTarget } from "~/engine/paths/request-path";
import { unguardCell } from "~/formats/files/csv";
import { statusIn } from "~/formats/files/table";
import { loggedHost } from "~/formats/logs/host";
import type { SkipReason } from "~/formats/logs/skip-reasons";
import { dateReader } from "./dates";
import { ANY_TABLE, type ReportField } from "./formats";
import { hitsIn } from "./hits";
import { type Layout, titleOf, urlIn } from "./layout";

export interface ReportRow {
  url: string;
  host: string;
  time: number | null;
  hits: number;
  referrer?: string;
  userAgent?: string;
  client?: string;
}

export type ReportRows = (ReportRow | SkipReason)[];

/** Keeps the sums within a database's integers. */
const MAX_HITS = 10_000_000;
/** What Search Console gives, in any language, for a URL that it has not crawled. */
const NO_DATE = /^(\D*|1970-01-01.*|1969-12-31.*|0?1[./-]0?1[./-](19)?70\b.*)$/;
const NOT_FOUND =
  /\b404\b|not (be )?found|nicht gefunden|introuvable|non trouvée|no encontrad|não encontrad|non trovat|niet gevonden|nie znaleziono|не найден|bulunamadı|見つかりません/i;

const hostOfUrl = (url: string): string => loggedHost(splitTarget(url)?.host?.replace(/.*@/, ""));

function withoutExternalLinks(rows: ReportRows): ReportRows {
  const links = rows.filter((row) => typeof row === "object");
  const siteOf = (url = "") => withoutWww(hostOfUrl(url));
  const crawled = new Set(["", ...links.map(({ referrer }) => siteOf(referrer))]);
  if (!links.some(({ url }) => crawled.has(siteOf(url)))) return rows;
  return rows.map((row) => (typeof row === "object" && !crawled.has(siteOf(row.url)) ? "external_link" : row));
}

function problemWithStatus(cell: string): SkipReason | undefined {
  const status = statusIn(cell);
  if (status === 404 || status === 410 || (status === undefined && (NOT_FOUND.test(cell) || /^gone$/i.test(cell))))
    return undefined;
  return cell === "" ? "bad_status" : "not_missing";
}

/** An analytics export has no status, but the title of the not-found page tells the same. */
function isSortedByTitle({ format, columns: { title = -1, status, hits }, rows }: Layout): boolean {
  return (
    format === ANY_TABLE &&
    status === undefined &&
    hits !== undefined &&
    rows.some(({ cells }) => NOT_FOUND.test(cells[title] ?? ""))
  );
}

export function readRows(layout: Layout): ReportRows {
  const { format, columns, rows } = layout;
  const readDate = dateReader(rows, columns.date ?? -1);
  const hasTitles = isSortedByTitle(layout);
  const read = rows.map(({ cells, line }): ReportRow | SkipReason => {
    const cell = (field: ReportField) =>
      columns[field] === undefined ? undefined : unguardCell(cells[columns[field]] ?? "");
    const [url, date = "", status] = [urlIn(cell("url") ?? ""), cell("date"), cell("status")];
    if (url === undefined) return "bad_request";
    const problem = status !== undefined && problemWithStatus(status);
    if (problem) return problem;
    if (hasTitles && !NOT_FOUND.test(cell("title") ?? "")) return "not_missing";
    const time = NO_DATE.test(date) ? null : readDate(date);
    if (time === undefined) return "bad_time";
    const hits = hitsIn(cell("hits")?.replace(/^-$/, "") || "1");
    if (!hits) return hits === 0 ? "no_hits" : "bad_count";
    if (hits > MAX_HITS)
      throw new UserError("too_large", `Line ${line} has over ${MAX_HITS.toLocaleString("en")} hits.`, 413);
    const host = hostOfUrl(url) || loggedHost(cell("host"));
    return { url, host, time, hits, referrer: cell("referrer"), userAgent: cell("userAgent"), client: cell("client") };
  });
  return format.isCrawl ? withoutExternalLinks(read) : read;
}

/** The columns that the rows were read from. */
export function fieldsOf(layout: Layout): Record<string, string> {
  const { url: path, status, hits, date: time, host, referrer, userAgent, title } = layout.columns;
  const taken = { path, status: isSortedByTitle(layout) ? title : status, hits, time, host, referrer, userAgent };
  return Object.fromEntries(
    Object.entries(taken).flatMap(([field, place]) => (place === undefined ? [] : [[field, titleOf(layout, place)]])),
  );
}
