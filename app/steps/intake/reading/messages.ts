import type { Findings } from "~/formats/logs/findings";
import type { ReadOptions } from "./read-findings.server";

export interface ReadTask extends ReadOptions {
  /** A file to read. Without one, the bytes come on the worker's stdin. */
  path?: string;
}

/** From the worker. Each batch is answered with an empty message once it is stored. */
export type ReadMessage =
  | { type: "batch"; findings: Findings; bytesRead: number }
  | { type: "refused"; code: string; message: string; status: number }
  | { type: "done" };
