import type { Logger } from "pino";
import type { Env } from "./env.server";

/** What a step needs to buffer writes inside a running server. */
export interface Running {
  env: Env;
  log: Logger;
  /** Runs after the last request and before the database closes. */
  onShutdown(task: () => Promise<void>): void;
}
