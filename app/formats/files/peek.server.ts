export interface Peeked {
  head: Uint8Array;
  /** All of the stream, the head included. Leaving it early does not close the stream. */
  content: AsyncIterable<Uint8Array>;
  /** Reads and drops what is left. */
  drain: () => Promise<void>;
}

/** Looks at a stream's first bytes without using them up. */
export async function peek(stream: ReadableStream<Uint8Array> | null, size: number): Promise<Peeked> {
  const reader = stream?.getReader();
  const next = async (): Promise<Uint8Array | undefined> => (await reader?.read())?.value;
  const chunks: Uint8Array[] = [];
  for (let length = 0, chunk; length < size && (chunk = await next()); length += chunk.length) chunks.push(chunk);
  const head = Buffer.concat(chunks);

  async function* content(): AsyncIterable<Uint8Array> {
    for (let chunk: Uint8Array | undefined = head; chunk; chunk = await next()) yield chunk;
  }
  async function drain(): Promise<void> {
    while (await next().catch(() => undefined));
  }
  return { head, content: content(), drain };
}
