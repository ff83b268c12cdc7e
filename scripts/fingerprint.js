import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.js";

const BUILD_INPUTS = [
  "app",
  "client/src",
  "client/build.js",
  "client/package.json",
  "client/README.md",
  "deploy/fallback",
  "remix.config.js",
  "prisma",
  "public",
  "scripts",
  "package-lock.json",
  "vite.config.ts",
];
const stampFile = join(root, "build/inputs.sha256");

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!existsSync(path) || path.endsWith("generated")) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function fingerprint() {
  const hash = createHash("sha256");
  for (const file of BUILD_INPUTS.flatMap((input) => filesUnder(join(root, input)))) {
    hash.update(file.slice(root.length)).update(readFileSync(file));
  }
  return hash.digest("hex");
}

export const isBuildCurrent = () =>
  existsSync(stampFile) && existsSync(join(root, "client/dist")) && readFileSync(stampFile, "utf8") === fingerprint();
export const markBuildCurrent = () => writeFileSync(stampFile, fingerprint());
