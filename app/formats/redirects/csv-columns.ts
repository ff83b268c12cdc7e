import { UserError } from "~/base/errors";
import { findHeader, looksLikePath, type TableRow } from "~/formats/files/table";

/** Each is a column's name in the header, or its number from 1. */
export interface ColumnChoice {
  source: string;
  target: string;
  status?: string;
}

const withUrl = (...names: string[]): string[] =>
  names.flatMap((name) => [name, `${name} url`, `${name} path`, `${name} address`, `${name} page`, `${name} link`]);

const NAMES = {
  source: [
    ...withUrl("source", "from", "old", "redirect from", "origin", "original", "request"),
    "url from",
    "url",
    "path",
    "address",
  ],
  target: [...withUrl("target", "to", "new", "redirect to", "destination", "redirect"), "url to", "location"],
  status: ["code", "status code", "http code", "http status", "redirect type", "redirect code", "status", "type"],
  regex: ["regex"],
  action: ["type"],
  note: ["note", "notes", "comment", "title"],
  enabled: ["enabled", "is enabled", "active", "status"],
};

export type Columns = Partial<Record<keyof typeof NAMES, number>>;

export interface Layout {
  columns: Columns;
  /** Undefined when the file has no header. */
  header: string[] | undefined;
  rows: TableRow[];
}

const SAMPLE_ROWS = 200;
const isSource = (cell: string): boolean => looksLikePath(cell) || cell.startsWith("^");

export const columnNames = ({ header, rows }: Omit<Layout, "columns">): string[] =>
  (header ?? rows[0]?.cells ?? []).map((name, index) => (header && name) || String(index + 1));

/** With no known names, the data start at the first path, and the row above is the header if it is as wide. */
function splitAtFirstPath(rows: TableRow[]): Omit<Layout, "columns"> {
  const start = rows.findIndex(({ cells }) => cells.some(isSource));
  if (start < 0) {
    throw new UserError(
      "unreadable_file",
      "No redirects were found. Expected a CSV with a source and a target column, JSON, _redirects, or nginx or Apache config.",
    );
  }
  const above = rows[start - 1]?.cells;
  return { header: above && above.filter(Boolean).length > 1 ? above : undefined, rows: rows.slice(start) };
}

function guessColumns(layout: Omit<Layout, "columns">): Columns {
  const sample = layout.rows.slice(0, SAMPLE_ROWS);
  const places = [...Array(Math.max(...sample.map(({ cells }) => cells.length))).keys()];
  const holding = (test: (cell: string) => boolean) =>
    places.filter((place) => {
      const filled = sample.map(({ cells }) => cells[place] ?? "").filter(Boolean);
      return filled.length > 0 && filled.filter(test).length * 2 >= filled.length;
    });
  const [source, target, third] = holding(isSource);
  const [status] = holding((cell) => /^(30\d|410)\b/.test(cell));
  if (source !== undefined && third === undefined && (target ?? status) !== undefined)
    return { source, target, status };
  const problem = third === undefined ? "has no second column of paths" : "has more than two columns of paths";
  throw new UserError(
    "columns_needed",
    `The table ${problem}. Choose the source and the target among: ${columnNames(layout).join(", ")}.`,
  );
}

function chosenColumns(layout: Omit<Layout, "columns">, choice: ColumnChoice): Columns {
  const names = columnNames(layout);
  const placeOf = (wanted: string): number => {
    const named = names.findIndex((name) => name.toLowerCase() === wanted.trim().toLowerCase());
    const place = named < 0 && /^\d+$/.test(wanted) ? Number(wanted) - 1 : named;
    if (place >= 0 && place < names.length) return place;
    throw new UserError("unknown_column", `There is no column "${wanted}". There are: ${names.join(", ")}.`);
  };
  return {
    source: placeOf(choice.source),
    target: placeOf(choice.target),
    ...(choice.status && { status: placeOf(choice.status) }),
  };
}

export function findLayout(rows: TableRow[], choice?: ColumnChoice): Layout {
  const known = findHeader(rows, NAMES, ["source", "target"]);
  const layout = known
    ? { header: rows[known.index]!.cells, rows: rows.slice(known.index + 1) }
    : splitAtFirstPath(rows);
  if (choice) return { ...layout, columns: { ...known?.columns, ...chosenColumns(layout, choice) } };
  return { ...layout, columns: known?.columns ?? guessColumns(layout) };
}
