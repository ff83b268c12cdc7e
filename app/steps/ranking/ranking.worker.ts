import { parentPort, workerData } from "node:worker_threads";
import type { Db } from "~/base/db/db";
import { openDb } from "~/base/db/open.server";
import type { Env } from "~/base/env.server";
import { messageOf } from "~/base/errors";
import { RANKING_TASKS, type TaskReply, type TaskRequest } from "./tasks.server";
import { withTrackedWrites } from "./turns.server";

const db = withTrackedWrites(await openDb(workerData as Env));

async function answer({ id, name, args }: TaskRequest): Promise<TaskReply> {
  try {
    const task = RANKING_TASKS[name] as (db: Db, ...args: unknown[]) => Promise<unknown>;
    return { id, result: await task(db, ...args) };
  } catch (error) {
    return { id, failure: messageOf(error) };
  }
}

parentPort?.on(
  "message",
  (request: TaskRequest) => void answer(request).then((reply) => parentPort?.postMessage(reply)),
);
