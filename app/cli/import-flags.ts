import type { CommonOptions } from "./command";

export interface ImportFlags extends CommonOptions {
  logFormat?: string;
  server?: string;
  follow?: boolean;
  remote?: string;
  token?: string;
}
