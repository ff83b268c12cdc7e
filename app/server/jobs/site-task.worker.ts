import { parentPort, workerData } from "node:worker_threads";
import { openDb } from "~/base/db/open.server";
import type { Env } from "~/base/env.server";
import { isUserError } from "~/base/errors";
import { siteById } from "~/steps/sites/sites.server";
import { SITE_TASKS, type SiteTask, type TaskOutcome } from "./site-tasks.server";

const { env, task, siteId, input } = workerData as { env: Env; task: SiteTask; siteId: number; input: never };
const answer = (outcome: TaskOutcome) => parentPort?.postMessage(outcome);
const stopping = new AbortController();
parentPort?.once("message", () => stopping.abort());

const db = await openDb(env);
try {
  const work = { db, env, site: await siteById(db.read, siteId), signal: stopping.signal };
  answer({ result: await SITE_TASKS[task](work, input) });
} catch (error) {
  // No job reads this: its task leaves a problem of the user's where the dashboard shows it.
  if (isUserError(error)) answer({ refusal: [error.code, error.message, error.status] });
  else if (!stopping.signal.aborted) throw error;
} finally {
  await db.close();
  parentPort?.close();
}
