import { parentPort, workerData } from "node:worker_threads";
import { openDb } from "~/base/db/open.server";
import type { Env } from "~/base/env.server";
import { isUserError } from "~/base/errors";
import { siteById } from "~/steps/sites/sites.server";
import { SITE_TASKS, type SiteTask } from "./site-tasks.server";

const { env, task, siteId } = workerData as { env: Env; task: SiteTask; siteId: number };
const stopping = new AbortController();
parentPort?.once("message", () => stopping.abort());

const db = await openDb(env);
try {
  await SITE_TASKS[task]({ db, env, site: await siteById(db.read, siteId), signal: stopping.signal });
} catch (error) {
  // A task leaves a problem of the user's where the dashboard shows it.
  if (!isUserError(error) && !stopping.signal.aborted) throw error;
} finally {
  await db.close();
  parentPort?.close();
}
