import { packageFile } from "~/base/package-file.server";

export const sharedFile = (...path: string[]): string => packageFile("../shared", ...path);

/** Prints whether a target is met, and fails the run if it is not. */
export function checkTarget(description: string, isMet: boolean): void {
  console.log(`${isMet ? "met   " : "MISSED"} ${description}`);
  if (!isMet) process.exitCode = 1;
}
