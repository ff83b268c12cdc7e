import { on } from "node:events";
import { finished, type Readable, type Writable } from "node:stream";
import { Worker } from "node:worker_threads";
import { UserError } from "~/base/errors";
import { workerFile } from "~/base/package-file.server";
import type { Findings } from "~/formats/logs/findings";
import type { ReadMessage } from "./messages";
import type { ReadOptions } from "./read-findings.server";

export interface Reading {
  /** The worker goes on a few batches ahead of whoever takes them. */
  batches: AsyncIterable<Findings>;
  stop(): void;
}

export interface ReadingOptions extends ReadOptions {
  onProgress?: (bytesRead: number) => void;
}

/** The stream is left open when reading stops early, so that an upload can still be answered. */
function feed(stream: Readable, worker: Worker, onProgress: ReadingOptions["onProgress"]): () => void {
  let bytesRead = 0;
  const count = (chunk: Buffer | string) => onProgress?.((bytesRead += Buffer.byteLength(chunk)));
  const stopWatching = finished(stream, { writable: false }, (error) => {
    if (!error) return;
    const message = `The file broke off (${error.message}). Import it again: nothing will count twice.`;
    worker.emit("error", error.name === "UserError" ? error : new UserError("broken_off", message));
  });
  stream.on("data", count).pipe(worker.stdin as Writable);
  return () => {
    stopWatching();
    stream
      .off("data", count)
      .unpipe(worker.stdin as Writable)
      .on("error", () => {});
  };
}

/** Starts to read a file, by its path or as a stream, on a thread of its own. */
export function startReading(
  file: string | Readable,
  { onProgress, logFormat, server, isPart, columns, encoding }: ReadingOptions,
): Reading {
  const path = typeof file === "string" ? file : undefined;
  const worker = new Worker(workerFile("import"), {
    workerData: { path, logFormat, server, isPart, columns, encoding },
    stdin: path === undefined,
    // The flags of a test runner or loader are not meant for a built file.
    execArgv: [],
    // Text that is read and dropped stays in the processor's cache, and touches fewer new pages of memory.
    resourceLimits: { maxYoungGenerationSizeMb: 6 },
  });
  const messages = on(worker, "message") as AsyncIterable<[ReadMessage]>;
  worker.on("error", () => {});
  const stopFeeding = typeof file === "string" ? undefined : feed(file, worker, onProgress);

  async function* batches(): AsyncGenerator<Findings> {
    for await (const [message] of messages) {
      if (message.type === "done") return;
      if (message.type === "refused") throw new UserError(message.code, message.message, message.status);
      yield message.findings;
      worker.postMessage(null);
      if (path !== undefined) onProgress?.(message.bytesRead);
    }
  }

  return {
    batches: batches(),
    stop() {
      stopFeeding?.();
      void worker.terminate();
    },
  };
}
