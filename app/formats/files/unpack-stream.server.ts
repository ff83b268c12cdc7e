import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { UserError } from "~/base/errors";
import { CHUNK_BYTES, type Chunks, copies, peek } from "./chunks.server";
import { isGzip, isZip, markedEncoding } from "./signature";

const MAX_LAYERS = 3;
const SIGNATURE_BYTES = 6;
const MAX_UNPACKED_BYTES = 64 * 2 ** 30;
/** A log of one line over and over packs about 300 to 1. Only a file made to be a bomb does better. */
const MAX_PACKING_RATIO = 600;
const RATIO_CHECKED_FROM_BYTES = 64 * 2 ** 20;

const OTHER_PACKERS = [
  { name: "bzip2", command: "bzcat", signature: "425a68" },
  { name: "xz", command: "xzcat", signature: "fd377a585a00" },
  { name: "Zstandard", command: "zstdcat", signature: "28b52ffd" },
];

export class DamagedGzip extends Error {}

async function* gunzip(chunks: Chunks): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  try {
    yield* pipeline(copies(chunks), stream, () => {});
  } catch (error) {
    const isZlibError = error instanceof Error && "code" in error && String(error.code).startsWith("Z_");
    throw isZlibError ? new DamagedGzip(error.message) : error;
  }
}

async function unzip(chunks: Chunks): Promise<Chunks> {
  const [{ unpack }, { readWhole }] = await Promise.all([import("./unpack.server"), import("~/base/read-whole")]);
  return [Buffer.from(unpack(await readWhole(copies(chunks))))];
}

async function* withinLimits(chunks: Chunks, packedBytes: () => number): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_UNPACKED_BYTES) {
      throw new UserError("too_large", `The file is over ${MAX_UNPACKED_BYTES / 2 ** 30} GB unpacked. Split it.`, 413);
    }
    if (size > RATIO_CHECKED_FROM_BYTES && size > packedBytes() * MAX_PACKING_RATIO) {
      throw new UserError("too_large", `The file unpacks to over ${MAX_PACKING_RATIO} times its size.`, 413);
    }
    for (let start = 0; start < chunk.length; start += CHUNK_BYTES) yield chunk.subarray(start, start + CHUNK_BYTES);
  }
}

async function* toUtf8(chunks: Chunks, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** A file's content in chunks of bounded size, whatever it is packed in, with UTF-16 turned into UTF-8. */
export async function unpackStream(packed: Chunks, packedBytes: () => number): Promise<Chunks> {
  let chunks = packed;
  let isUnzipped = false;
  for (let layers = 0; layers <= MAX_LAYERS; layers++) {
    const [head, whole] = await peek(chunks, ({ length }) => length >= SIGNATURE_BYTES);
    const other = OTHER_PACKERS.find(({ signature }) => head.toString("hex", 0, SIGNATURE_BYTES).startsWith(signature));
    if (other) {
      const message = `The file is packed with ${other.name}. Unpack it first: ${other.command} FILE | pathmend import -`;
      throw new UserError("unreadable_file", message);
    }
    if (isUnzipped || (!isGzip(head) && !isZip(head))) {
      const encoding = markedEncoding(head);
      const content = withinLimits(whole, packedBytes);
      return encoding?.startsWith("utf-16") ? toUtf8(content, encoding) : content;
    }
    // What comes out of a zip is unpacked in full. If it is still a zip, it is a workbook.
    if (isZip(head)) isUnzipped = true;
    chunks = isGzip(head) ? gunzip(whole) : await unzip(whole);
  }
  throw new UserError("unreadable_file", `The file is packed more than ${MAX_LAYERS} times.`);
}
