import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const sharedFile = (...path: string[]) => join(root, "../shared", ...path);

// In CI nothing is skipped: what is missing makes the test fail.
export const lacksSharedData = !process.env.CI && !existsSync(sharedFile("data"));
export const lacksProgram = (name: string) => !process.env.CI && spawnSync("which", [name]).status !== 0;
