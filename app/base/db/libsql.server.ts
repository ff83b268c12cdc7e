import { createRequire } from "node:module";
import type Database from "libsql";

/**
 * To tell glibc from musl, libSQL first asks for Node's whole diagnostic report, which waits for every other thread.
 * Given an empty one it guesses musl, and then corrects that by a quick check of its own.
 */
function load(): typeof Database {
  const { report } = process;
  const { getReport } = report;
  const restore = () => Object.assign(report, { getReport });
  if (process.arch !== "arm") report.getReport = () => (restore(), {});
  try {
    return createRequire(import.meta.url)("libsql") as typeof Database;
  } finally {
    restore();
  }
}

export const Libsql = load();
