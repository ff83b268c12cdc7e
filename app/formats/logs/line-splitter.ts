const NEWLINE = 10;

export const MAX_LINE_BYTES = 256 * 1024;

/** Turns chunks that end anywhere into blocks of whole lines. It keeps no chunk, so a reader may reuse its buffer. */
export class LineSplitter {
  #rest: Buffer = Buffer.alloc(0);
  #isSkipping = false;

  constructor(
    private readonly onLines: (block: Buffer) => void,
    private readonly onTooLong: () => void,
  ) {}

  push(chunk: Buffer): void {
    const firstEnd = chunk.indexOf(NEWLINE) + 1;
    if (firstEnd === 0) return this.#keep(chunk);
    this.#keep(chunk.subarray(0, firstEnd));
    const first = this.takeRest();
    if (first.length > 0) this.onLines(first);
    const lastEnd = chunk.lastIndexOf(NEWLINE) + 1;
    if (lastEnd > firstEnd) this.onLines(chunk.subarray(firstEnd, lastEnd));
    this.#keep(chunk.subarray(lastEnd));
  }

  /** What follows the last line end. */
  takeRest(): Buffer {
    const rest = this.#rest;
    this.#rest = Buffer.alloc(0);
    this.#isSkipping = false;
    return rest;
  }

  #keep(bytes: Buffer): void {
    if (this.#isSkipping) return;
    // A log that was truncated under its writer starts with a hole of zero bytes.
    let start = 0;
    if (this.#rest.length === 0) while (start < bytes.length && bytes[start] === 0) start++;
    this.#rest = Buffer.concat([this.#rest, bytes.subarray(start)]);
    if (this.#rest.length <= MAX_LINE_BYTES) return;
    this.#rest = Buffer.alloc(0);
    this.#isSkipping = true;
    this.onTooLong();
  }
}
