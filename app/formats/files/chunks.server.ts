import { closeSync, openSync, readSync } from "node:fs";

/** A chunk is valid only until the next is asked for. */
export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

/** Small enough for the processor's cache, and for its text to stay in the young heap. */
export const CHUNK_BYTES = 96 * 1024;

/** Blocks its thread while it reads, so it is for a worker. */
export function* fileChunks(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  try {
    for (let size; (size = readSync(file, buffer)) > 0;) yield buffer.subarray(0, size);
  } finally {
    closeSync(file);
  }
}

export async function* copies(chunks: Chunks): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** Reads ahead until `isEnough`, and gives those bytes beside the whole stream. */
export async function peek(chunks: Chunks, isEnough: (head: Buffer) => boolean): Promise<[Buffer, Chunks]> {
  const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  let head = Buffer.alloc(0);
  while (!isEnough(head)) {
    const next = await iterator.next();
    if (next.done) return [head, [head]];
    head = Buffer.concat([head, next.value]);
  }
  let isHeadDue = true;
  const next = async (): Promise<IteratorResult<Buffer>> => {
    if (!isHeadDue) return iterator.next();
    isHeadDue = false;
    return { value: head };
  };
  return [head, { [Symbol.asyncIterator]: () => ({ next }) }];
}
