import { addressIn } from "./address";
import { detectFile, firstRows, HEAD_BYTES } from "./detect";
import { kindOfRows } from "./expect-kind";
import { openFile } from "./open-file.server";
import { isZip } from "./signature";
import type { TableRow } from "./table";
import type { FileKind } from "./table-kind";
import { unpack } from "./unpack.server";
import { Zip } from "./zip.server";

const SHOWN = { rows: 5, columns: 30, characters: 80 };

interface Look {
  kind: FileKind;
  /** The first rows, from the header on. */
  sample: string[][];
}

function sampleOf(rows: TableRow[]): string[][] {
  const first = rows.findIndex(({ cells }) => cells.some(addressIn));
  const hasHeader = (rows[first - 1]?.cells.filter(Boolean).length ?? 0) > 1;
  const start = Math.max(0, hasHeader ? first - 1 : first);
  return rows
    .slice(start, start + SHOWN.rows)
    .map(({ cells }) => cells.slice(0, SHOWN.columns).map((cell) => cell.slice(0, SHOWN.characters)));
}

/** What a file seems to be. Its first bytes will do, unless it is a zip. */
export function lookAt(bytes: Uint8Array): Look {
  if (!isZip(bytes)) return { kind: detectFile(bytes), sample: sampleOf(firstRows(bytes)) };
  // A WACZ, the archive of a crawl.
  if (new Zip(bytes).names.includes("datapackage.json")) return { kind: "sitemap", sample: [] };
  const inner = unpack(bytes);
  if (!isZip(inner)) return lookAt(inner.subarray(0, HEAD_BYTES));
  const rows = openFile(inner).rows();
  return { kind: kindOfRows(rows), sample: sampleOf(rows) };
}
