import { Worker } from "node:worker_threads";
import type { Env } from "~/base/env.server";
import { UserError } from "~/base/errors";
import { workerFile } from "~/base/package-file.server";
import type { SiteTask, TaskInput, TaskOutcome, TaskResult } from "./site-tasks.server";

/** Keeps a large crawl from taking a small server's memory while it has garbage to collect. */
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 16 };
/** Each holds a whole file. */
const MAX_FOR_REQUESTS = 4;

export const startSiteThread = (env: Env, task: SiteTask, siteId: number, input?: unknown): Worker =>
  new Worker(workerFile("site-task"), {
    workerData: { env, task, siteId, input },
    execArgv: [],
    resourceLimits: HEAP_LIMITS,
  });

let forRequests = 0;

/** Runs a task for a request that waits for its result, while other requests are answered. */
export async function onSiteThread<Task extends SiteTask>(
  env: Env,
  task: Task,
  siteId: number,
  input: TaskInput<Task>,
): Promise<TaskResult<Task>> {
  if (forRequests >= MAX_FOR_REQUESTS)
    throw new UserError("rate_limited", `${forRequests} files are being read. Try again shortly.`, 429);
  const worker = startSiteThread(env, task, siteId, input);
  forRequests++;
  const outcome = await new Promise<TaskOutcome>((resolve, reject) => {
    worker.on("message", resolve).on("error", reject);
    worker.on("exit", () => reject(new Error(`The task ${task} ended with no result.`)));
    // It does not hold up a server that has closed the request and is stopping.
    worker.unref();
  }).finally(() => forRequests--);
  if ("refusal" in outcome) throw new UserError(...outcome.refusal);
  return outcome.result as TaskResult<Task>;
}
