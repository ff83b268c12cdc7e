import { Readable } from "node:stream";
import { readWhole } from "~/base/read-whole";
import { addressIn } from "~/formats/files/address";
import { detectFile, firstRows, HEAD_BYTES } from "~/formats/files/detect";
import { kindOfRows } from "~/formats/files/expect-kind";
import { openFile } from "~/formats/files/open-file.server";
import { isZip } from "~/formats/files/signature";
import type { TableRow } from "~/formats/files/table";
import type { FileKind } from "~/formats/files/table-kind";
import { unpack } from "~/formats/files/unpack.server";
import { Zip } from "~/formats/files/zip.server";

const SHOWN = { rows: 5, columns: 30, characters: 80 };

interface Look {
  kind: FileKind;
  /** The first rows, from the header on. */
  sample: string[][];
  content: AsyncIterable<Uint8Array>;
}

function sampleOf(rows: TableRow[]): string[][] {
  const first = rows.findIndex(({ cells }) => cells.some(addressIn));
  const hasHeader = (rows[first - 1]?.cells.filter(Boolean).length ?? 0) > 1;
  const start = Math.max(0, hasHeader ? first - 1 : first);
  return rows
    .slice(start, start + SHOWN.rows)
    .map(({ cells }) => cells.slice(0, SHOWN.columns).map((cell) => cell.slice(0, SHOWN.characters)));
}

/** What an upload seems to be. Only a zip is held whole, as its first bytes do not tell. */
export async function lookAt(head: Uint8Array, content: AsyncIterable<Uint8Array>): Promise<Look> {
  if (!isZip(head)) return { kind: detectFile(head), sample: sampleOf(firstRows(head)), content };
  const bytes = await readWhole(content);
  const whole = Readable.from([bytes]);
  // A WACZ, the archive of a crawl.
  if (new Zip(bytes).names.includes("datapackage.json")) return { kind: "sitemap", sample: [], content: whole };
  const inner = unpack(bytes);
  if (!isZip(inner)) return lookAt(inner.subarray(0, HEAD_BYTES), whole);
  const rows = openFile(inner).rows();
  return { kind: kindOfRows(rows), sample: sampleOf(rows), content: whole };
}
