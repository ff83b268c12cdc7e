import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { isUserError } from "~/base/errors";
import { type Chunks, fileChunks } from "~/formats/files/chunks.server";
import type { Findings } from "~/formats/logs/findings";
import type { ReadMessage, ReadTask } from "./messages";
import { readFindings } from "./read-findings.server";

/** Lets reading run on while the database opens or writes, in bounded memory. */
const MAX_WAITING_BATCHES = 4;

const port = parentPort as MessagePort;
const task = workerData as ReadTask;
const send = (message: ReadMessage): void => port.postMessage(message);

let bytesRead = 0;
let waitingBatches = 0;
const waiters: (() => void)[] = [];
port.on("message", () => {
  waitingBatches--;
  waiters.shift()?.();
});

async function* counted(chunks: Chunks): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    bytesRead += chunk.length;
    yield chunk;
  }
}

async function handOver(findings: Findings): Promise<void> {
  send({ type: "batch", findings, bytesRead });
  if (++waitingBatches > MAX_WAITING_BATCHES) await new Promise<void>((resume) => waiters.push(resume));
}

try {
  const chunks = counted(task.path === undefined ? process.stdin : fileChunks(task.path));
  await readFindings({ chunks, bytesRead: () => bytesRead }, task, handOver);
  send({ type: "done" });
} catch (error) {
  if (!isUserError(error)) throw error;
  send({ type: "refused", code: error.code, message: error.message, status: error.status });
}
