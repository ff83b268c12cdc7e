import type {} from "@remix-run/node";
import type { Logger } from "pino";
import type { Registry } from "prom-client";
import type { Db } from "~/db/db";
import type { Ranker } from "~/ranking/ranker.server";
import type { Env } from "./env.server";

/** What a running server hands to its routes and jobs. */
export interface Services {
  db: Db;
  env: Env;
  log: Logger;
  metrics: Registry;
  /** Answers editors' and visitors' questions. The queue is ranked on another thread. */
  ranker: Ranker;
  /** Runs after the last request and before the database closes. */
  onShutdown(task: () => Promise<void>): void;
}

/** Background work. Of several processes on one database, one runs it. */
export interface Job {
  name: string;
  everyMs: number;
  /** A cheap check that spares an idle job from taking its lease. */
  hasWork?(services: Services): Promise<boolean>;
  run(services: Services): Promise<void>;
}

declare module "@remix-run/node" {
  interface AppLoadContext extends Services {
    /** The address that users reach this server at. */
    origin: string;
    clientAddress: string;
    cspNonce: string;
  }
}
