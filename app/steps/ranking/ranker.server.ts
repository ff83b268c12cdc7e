import { Worker } from "node:worker_threads";
import type { Env } from "~/base/env.server";
import { UserError } from "~/base/errors";
import { workerFile } from "~/base/package-file.server";
import type { RankingTasks, TaskArguments, TaskName, TaskReply } from "./tasks.server";

const MAX_WAITING_TASKS = 200;
/** Ranking makes much garbage that dies young, and Node would let it fill 48 MB first. */
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 12 };

/** A thread for ranking tasks. It starts when first needed, and again after a crash. */
class RankingThread {
  readonly #waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
  #worker?: Worker;
  #lastId = 0;
  #isStopped = false;

  constructor(private readonly env: Env) {}

  run<Name extends TaskName>(name: Name, ...args: TaskArguments<Name>): ReturnType<RankingTasks[Name]> {
    const answer = new Promise((resolve, reject) => {
      if (this.#isStopped) throw stopping();
      if (this.#waiting.size >= MAX_WAITING_TASKS)
        throw new UserError("rate_limited", "Too many suggestions are being asked for. Try again shortly.", 429);
      const id = ++this.#lastId;
      this.#waiting.set(id, { resolve, reject });
      (this.#worker ??= this.#start()).postMessage({ id, name, args });
    });
    return answer as ReturnType<RankingTasks[Name]>;
  }

  /** Unfinished ranking is taken up again at the next start. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#failAll(stopping());
    await this.#worker?.terminate();
  }

  #start(): Worker {
    const worker = new Worker(workerFile("ranking"), { workerData: this.env, resourceLimits: HEAP_LIMITS });
    worker.on("message", (reply: TaskReply) => {
      const task = this.#waiting.get(reply.id);
      this.#waiting.delete(reply.id);
      if ("failure" in reply) task?.reject(new Error(reply.failure));
      else task?.resolve(reply.result);
    });
    return worker.on("error", (error) => {
      this.#worker = undefined;
      this.#failAll(error);
    });
  }

  #failAll(error: Error): void {
    for (const { reject } of this.#waiting.values()) reject(error);
    this.#waiting.clear();
  }
}

/** Editors' work shares one thread, and so one index of the pages. Visitors have another, so that they never wait for it. */
export class Ranker {
  readonly #forEditors: RankingThread;
  readonly #forVisitors: RankingThread;

  constructor(env: Env) {
    [this.#forEditors, this.#forVisitors] = [new RankingThread(env), new RankingThread(env)];
  }

  run<Name extends TaskName>(name: Name, ...args: TaskArguments<Name>): ReturnType<RankingTasks[Name]> {
    return (name === "suggestToVisitor" ? this.#forVisitors : this.#forEditors).run(name, ...args);
  }

  async stop(): Promise<void> {
    await Promise.all([this.#forEditors.stop(), this.#forVisitors.stop()]);
  }
}

const stopping = (): UserError => new UserError("stopping", "Pathmend is stopping.", 503);
