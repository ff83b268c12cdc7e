import { CsvError, parse } from "csv-parse/sync";
import { UserError } from "~/base/errors";
import { MAX_ROW_LENGTH, MAX_TABLE_ROWS } from "./limits";

export interface TableRow {
  /** Where the row ends in the file, from 1. */
  line: number;
  cells: string[];
}

/** On a tie the first wins: paths hold commas more often than the others. */
const SEPARATORS = ["\t", ";", "|", ","];
/** A character that decoded text never holds, which makes each line one cell. */
const NO_SEPARATOR = "\0";
const SAMPLE_LINES = 50;
const MAX_TITLE_ROWS = 20;

export const looksLikePath = (cell: string): boolean => /^(\/|https?:\/\/)/i.test(cell);

function separatorOf(text: string): string {
  const named = /^"?sep=(.)/i.exec(text)?.[1];
  if (named) return named;
  const lines = text
    .slice(0, MAX_ROW_LENGTH)
    .replace(/"[^"]*"/g, (quoted) => (looksLikePath(quoted.slice(1)) ? "/" : "x"))
    .split("\n")
    .filter((line) => line.trim())
    .slice(0, SAMPLE_LINES);
  const scores = SEPARATORS.map((separator) => {
    const rows = lines.map((line) => line.split(separator)).filter((cells) => cells.length > 1);
    const paths = rows.flat().filter((cell) => looksLikePath(cell.trim()));
    return rows.length * 2 >= lines.length ? rows.length + paths.length / 1000 : 0;
  });
  const best = Math.max(...scores);
  return (best > 0 && SEPARATORS[scores.indexOf(best)]) || NO_SEPARATOR;
}

function explain(error: CsvError): UserError {
  if (error.code === "CSV_MAX_RECORD_SIZE") {
    return new UserError("too_large", `Line ${String(error.lines)} is longer than ${MAX_ROW_LENGTH} characters.`, 413);
  }
  const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "a cell opens a quote and never closes it" : error.message;
  return new UserError("unreadable_file", `The table cannot be read: ${cause}.`);
}

/** The rows of a CSV or the like, whatever its separator, with cells trimmed and empty rows left out. */
export function readTable(text: string): TableRow[] {
  const rows: TableRow[] = [];
  const keep = (record: string[], { lines }: { lines: number }): null => {
    const cells = record.map((cell) => cell.trim());
    if (cells.some(Boolean) && !(lines === 1 && /^sep=/i.test(cells[0] ?? ""))) rows.push({ line: lines, cells });
    if (rows.length <= MAX_TABLE_ROWS) return null;
    throw new UserError(
      "too_large",
      `The file has more than ${MAX_TABLE_ROWS.toLocaleString("en")} rows. Split it.`,
      413,
    );
  };
  const delimiter = separatorOf(text);
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      max_record_size: MAX_ROW_LENGTH,
      on_record: keep,
    });
  } catch (error) {
    throw error instanceof CsvError ? explain(error) : error;
  }
  return rows;
}

const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

export interface Header<Field extends string> {
  /** The header's place among the rows; the data follow it. */
  index: number;
  columns: Partial<Record<Field, number>>;
}

/** Finds the header, below any title. Names ignore case, spaces and punctuation; a field's earlier names win. */
export function findHeader<Field extends string>(
  rows: TableRow[],
  names: Record<Field, readonly string[]>,
  required: readonly NoInfer<Field>[],
): Header<Field> | undefined {
  for (const [index, { cells }] of rows.slice(0, MAX_TITLE_ROWS).entries()) {
    const titles = cells.map((cell) => (looksLikePath(cell) ? "" : plainName(cell)));
    const columns: Header<Field>["columns"] = {};
    for (const field of Object.keys(names) as Field[]) {
      const column = names[field].map((name) => titles.indexOf(plainName(name))).find((place) => place >= 0);
      if (column !== undefined) columns[field] = column;
    }
    if (required.every((field) => field in columns)) return { index, columns };
  }
  return undefined;
}
