import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "./shared";

export const run = promisify(execFile);

/** Installs a folder's own packages unless they are current, with the client as it was last built. */
export async function installPackages(...path: string[]) {
  const folder = join(root, ...path);
  const stampFile = join(folder, "node_modules/.lockfile.sha256");
  const stamp = createHash("sha256")
    .update(readFileSync(join(folder, "package-lock.json")))
    .digest("hex");
  if (!existsSync(stampFile) || readFileSync(stampFile, "utf8") !== stamp) {
    await run("npm", ["ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"], { cwd: folder });
    writeFileSync(stampFile, stamp);
  }
  const client = join(folder, "node_modules/pathmend-client");
  rmSync(client, { recursive: true, force: true });
  for (const name of ["package.json", "dist"])
    cpSync(join(root, "client", name), join(client, name), { recursive: true });
  return folder;
}
