import { UserError } from "~/base/errors";
import type { PageContent } from "~/engine/paths/page-content";
import { findHeader, looksLikePath, readTable } from "~/formats/files/table";

export interface ListedPage extends PageContent {
  /** A path or a full URL. */
  path: string;
}

export interface PageList {
  pages: ListedPage[];
  problems: string[];
}

const COLUMN_NAMES = {
  address: [
    "url",
    "address",
    "path",
    "loc",
    "page",
    "page url",
    "page path",
    "permalink",
    "link",
    "urls",
    "pages",
    "paths",
  ],
  title: ["title", "title 1", "page title"],
  status: ["status code", "http status", "status"],
};

/** Paths hold commas and semicolons, so a file of one path a line is not split into cells. */
function isPlainList(lines: string[]): boolean {
  const listed = lines.filter(looksLikePath);
  // With no header, a second column shows itself by being empty, a status, or a title.
  const hasColumns =
    listed.every((line) => /[,;|]/.test(line)) && listed.some((line) => /[,;|]($|\d{3}\b|\p{Lu}|.*\s)/u.test(line));
  return (
    !hasColumns &&
    !lines.some(
      (line) => /^"|\t/.test(line) || (!looksLikePath(line) && !line.startsWith("#") && /^[\w ]+[,;|]\S/.test(line)),
    )
  );
}

/** One path or URL a line, or a table with a column of them, such as a crawler's export. */
export function readPageList(text: string): PageList {
  const lines = text.split("\n").map((line) => line.trim());
  const rows = isPlainList(lines)
    ? lines.flatMap((line, i) => (line ? { line: i + 1, cells: [line] } : []))
    : readTable(text);
  const header = findHeader(rows, COLUMN_NAMES, ["address"]);
  const first = rows.findIndex(({ cells }) => cells.some(looksLikePath));
  if (first < 0)
    throw new UserError("no_pages", "No page was found. Expected a sitemap, or one path (/about) or URL a line.", 422);

  const { address = rows[first]?.cells.findIndex(looksLikePath) ?? 0, title = -1, status = -1 } = header?.columns ?? {};
  const list: PageList = { pages: [], problems: [] };
  for (const { line, cells } of rows.slice(header ? header.index + 1 : first)) {
    const path = cells[address] ?? "";
    if (path.startsWith("#") || /^(0|[345]\d\d)$/.test(cells[status] ?? "")) continue;
    if (looksLikePath(path)) list.pages.push({ path, title: cells[title] || undefined });
    else list.problems.push(`Line ${line} is not a path or URL: ${path.slice(0, 80)}`);
  }
  return list;
}
