import { stringify } from "csv-stringify/sync";

export type Cell = string | number | boolean | null | undefined;

// Apostrophes before a formula are guarded too, so that unguarding gives back exactly what was written.
const FORMULA = /^'*\s*[=+\-@＝＋－＠]|^'*[\t\r]/;

const guardCell = (cell: Cell): string =>
  typeof cell === "string" && FORMULA.test(cell) ? `'${cell}` : String(cell ?? "");

export const unguardCell = (cell: string): string =>
  cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;

/** CSV in which no cell runs as a formula. Semicolons and tabs are quoted, as some spreadsheets split on them. */
export const toCsv = (rows: readonly (readonly Cell[])[]): string =>
  stringify(
    rows.map((row) => row.map(guardCell)),
    { quoted_match: /[;\t|\r]/ },
  );

/** Excel takes a CSV for UTF-8 only if it starts with a byte-order mark. */
export const toSpreadsheetCsv = (rows: readonly (readonly Cell[])[]): string => `\uFEFF${toCsv(rows)}`;
