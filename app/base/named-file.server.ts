import { accessSync, constants, statSync } from "node:fs";
import { UserError } from "./errors";

/** Gives a file's size, or says why it cannot be read. */
export function checkFile(path: string): number {
  const refuse = (problem: string) => new UserError("unreadable_file", `${path} ${problem}.`);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw refuse("does not exist");
  if (stats.isDirectory()) throw refuse("is a folder. Name the files in it");
  try {
    accessSync(path, constants.R_OK);
  } catch {
    throw refuse("may not be read by this user");
  }
  return stats.size;
}
