import { decodeOrGuess } from "./decode";
import { readXlsx } from "./read-xlsx.server";
import { isZip } from "./signature";
import { readTable, type TableRow } from "./table";
import { unpack } from "./unpack.server";

export interface OpenedFile {
  /** Undefined for a workbook. */
  text: string | undefined;
  /** Reads the file as a table. Text is parsed only when this is called, as it may be no table. */
  rows: () => TableRow[];
  warnings: string[];
}

/** A file as people save it: text or an .xlsx workbook, packed or not. */
export function openFile(bytes: Uint8Array, encoding?: string): OpenedFile {
  const content = unpack(bytes);
  if (isZip(content)) {
    const { rows, warnings } = readXlsx(content);
    return { text: undefined, rows: () => rows, warnings };
  }
  const { text, warnings } = decodeOrGuess(content, encoding);
  let rows: TableRow[] | undefined;
  return { text, rows: () => (rows ??= readTable(text)), warnings };
}
