import type { CommonOptions } from "./command";

export interface ImportFlags extends CommonOptions {
  logFormat?: string;
  columns?: string;
  encoding?: string;
  server?: string;
  follow?: boolean;
  remote?: string;
  token?: string;
}
