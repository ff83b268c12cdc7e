import { crc32, inflateRawSync } from "node:zlib";
import { isUserError, messageOf, UserError } from "~/base/errors";
import { fileTooLarge, MAX_FILE_BYTES } from "~/base/read-whole";

const END_MARK = Buffer.from("PK\x05\x06", "latin1");
const END_MARK_64 = Buffer.from("PK\x06\x06", "latin1");
const ENTRY_MARK = 0x02014b50;
/** Stands for a number that is in the Zip64 extension. */
const WIDE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const MAX_ENTRIES = 10_000;

function explained<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (isUserError(error)) throw error;
    const cause = error instanceof RangeError ? "its sizes do not fit its content" : messageOf(error);
    throw new UserError("unreadable_file", `The zip file is damaged: ${cause}.`);
  }
}

/**
 * A zip's files, of which 100 MB in all may be read. fflate is not used, as it inflates a whole entry
 * whatever size the zip declares for it, where zlib stops.
 */
export class Zip {
  readonly #bytes: Buffer;
  /** Where each file's entry is in the directory. */
  readonly #entries = new Map<string, number>();
  #bytesLeft = MAX_FILE_BYTES;

  constructor(bytes: Uint8Array) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    explained(() => this.#readDirectory());
  }

  get names(): string[] {
    return [...this.#entries.keys()];
  }

  read(name: string): Buffer | undefined {
    const entry = this.#entries.get(name);
    return entry === undefined ? undefined : explained(() => this.#inflate(entry));
  }

  #readDirectory(): void {
    const bytes = this.#bytes;
    const end = bytes.lastIndexOf(END_MARK);
    if (end < 0) throw new Error("its end is missing");
    let at = bytes.readUInt32LE(end + 16);
    if (at === WIDE) at = Number(bytes.readBigUInt64LE(bytes.lastIndexOf(END_MARK_64) + 48));
    for (let count = 1; bytes.readUInt32LE(at) === ENTRY_MARK; count++) {
      if (count > MAX_ENTRIES) throw new UserError("too_large", `The zip holds over ${MAX_ENTRIES} files.`, 413);
      const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
      this.#entries.set(bytes.toString("utf8", at + 46, nameEnd).replaceAll("\\", "/"), at);
      at = nameEnd + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
    }
  }

  #sizesAndPlace(entry: number): number[] {
    const bytes = this.#bytes;
    const numbers = [24, 20, 42].map((field) => bytes.readUInt32LE(entry + field));
    if (!numbers.includes(WIDE)) return numbers;
    let extension = entry + 46 + bytes.readUInt16LE(entry + 28);
    while (bytes.readUInt16LE(extension) !== 1) extension += 4 + bytes.readUInt16LE(extension + 2);
    let at = extension - 4;
    return numbers.map((number) => (number === WIDE ? Number(bytes.readBigUInt64LE((at += 8))) : number));
  }

  #inflate(entry: number): Buffer {
    const bytes = this.#bytes;
    const method = bytes.readUInt16LE(entry + 10);
    if (bytes.readUInt16LE(entry + 8) & 1 || (method !== STORED && method !== DEFLATED)) {
      throw new UserError("unreadable_file", "The zip has a password, or an unusual compression. Unzip it first.");
    }
    const [size = 0, packedSize = 0, header = 0] = this.#sizesAndPlace(entry);
    if ((this.#bytesLeft -= size) < 0) throw fileTooLarge();
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const packed = bytes.subarray(start, start + packedSize);
    const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
    if (content.length !== size || crc32(content) !== bytes.readUInt32LE(entry + 16)) {
      throw new Error("a checksum is wrong");
    }
    return content;
  }
}
