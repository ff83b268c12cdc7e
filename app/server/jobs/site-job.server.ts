import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import type { Services } from "~/api/services";
import type { Db } from "~/base/db/db";
import type { Site } from "~/steps/sites/site";
import { listSites } from "~/steps/sites/sites.server";
import type { Job } from "./job";
import type { SiteTask } from "./site-tasks.server";
import { startSiteThread } from "./site-thread.server";

/** A task that has not wound up by then is cut off, and is taken up again at the next start. */
const WIND_UP_MS = 3000;

interface SiteJob {
  task: SiteTask;
  everyMs: number;
  isDue(db: Db, site: Site): Promise<boolean>;
  /** For a task that holds its own lease: how many sites it may work on while the job looks for more. */
  alongside?: number;
}

/** A job that runs a task for each site that is due, on a thread of its own. */
export function siteJob({ task, everyMs, isDue, alongside }: SiteJob): Job {
  const threads = new WeakMap<Services, Map<number, Worker>>();
  const stopped = new WeakSet<Services>();

  function threadsOf(services: Services): Map<number, Worker> {
    const known = threads.get(services);
    if (known) return known;
    const running = new Map<number, Worker>();
    threads.set(services, running);
    services.onShutdown(async () => {
      stopped.add(services);
      await Promise.allSettled([...running.values()].map(windUp));
    });
    return running;
  }

  async function sitesDue(services: Services): Promise<number[]> {
    const running = threadsOf(services);
    const due: number[] = [];
    for (const site of await listSites(services.db.read))
      if (!site.isSample && !running.has(site.id) && (await isDue(services.db, site))) due.push(site.id);
    return alongside ? due.slice(0, Math.max(0, alongside - running.size)) : due;
  }

  function start(services: Services, siteId: number): Promise<unknown> {
    const worker = startSiteThread(services.env, task, siteId);
    threadsOf(services).set(siteId, worker);
    worker.on("error", (error) => services.log.error({ err: error, job: task }, "job failed"));
    return new Promise((ended) => worker.on("exit", () => ended(threadsOf(services).delete(siteId))));
  }

  return {
    name: task,
    everyMs,
    hasWork: async (services) => (await sitesDue(services)).length > 0,
    async run(services) {
      for (const siteId of await sitesDue(services)) {
        const ended = stopped.has(services) ? undefined : start(services, siteId);
        if (!alongside) await ended;
      }
    },
  };
}

async function windUp(worker: Worker): Promise<void> {
  const timer = setTimeout(() => void worker.terminate(), WIND_UP_MS);
  worker.postMessage(null);
  await once(worker, "exit").finally(() => clearTimeout(timer));
}
