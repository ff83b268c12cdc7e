import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "bin/pathmend.js"))) return folder;
  if (dirname(folder) === folder) throw new Error("Pathmend's own folder was not found.");
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** A file that ships with Pathmend, whether this code runs from source or from a bundle. */
export const packageFile = (...path: string[]): string => join(root, ...path);

/** The built entry of `NAME.worker.ts`. */
export const workerFile = (name: string): string => packageFile("build/node", `${name}.worker.js`);
