import { execFile } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { UserError } from "~/base/errors";
import { replaceFile } from "~/base/replace-file.server";

const NGINX_TIMEOUT_MS = 120_000;

interface NginxSetUp {
  /** The file that nginx includes. */
  file: string;
  /** The nginx program. */
  nginx: string;
  /** The main config file, where it is not the program's default. */
  config?: string;
}

async function runNginx({ nginx, config }: NginxSetUp, args: string[], failure: string): Promise<string> {
  try {
    const limits = { timeout: NGINX_TIMEOUT_MS, maxBuffer: 2 ** 28 };
    return (await promisify(execFile)(nginx, [...(config ? ["-c", config] : []), ...args], limits)).stdout;
  } catch (error) {
    const { code, stderr, message } = error as { code?: unknown; stderr?: string; message: string };
    const cause =
      code === "ENOENT" ? `There is no program "${nginx}". Name it with --nginx.` : stderr?.trim() || message;
    throw new UserError("nginx_failed", `${failure}\n${cause}`);
  }
}

const readIfThere = (file: string): string => (existsSync(file) ? readFileSync(file, "utf8") : "");

/**
 * Puts an export in place, tests it and reloads nginx. Gives false if nginx has it already. The old text stays in
 * `FILE.previous` until the reload has worked, so a run that was cut short is finished by the next.
 */
export async function installExport(setUp: NginxSetUp, text: string): Promise<boolean> {
  const { file } = setUp;
  const backup = `${file}.previous`;
  if (!existsSync(backup)) {
    const current = readIfThere(file);
    if (current === text) return false;
    replaceFile(backup, current);
  }
  replaceFile(file, text);
  try {
    await runNginx(setUp, ["-t"], `"nginx -t" failed, so the old ${file} is kept.`);
  } catch (error) {
    renameSync(backup, file);
    if (readIfThere(file) === "") rmSync(file);
    throw error;
  }
  await runNginx(setUp, ["-s", "reload"], `${file} is written and passed the test, but nginx did not reload.`);
  rmSync(backup);
  return true;
}

/** An export does nothing until the `if` lines at its top are in a server block. It throws if one that is needed is not. */
export async function checkInUse(setUp: NginxSetUp, text: string, statuses: number[]): Promise<void> {
  const config = await runNginx(setUp, ["-T"], `"nginx -T" failed, so ${setUp.file} may not be in use.`);
  const bare = (lines: string): string => lines.replace(/#.*/g, "").replace(/[\s"']/g, "");
  const inUse = bare(config);
  const missing = [...text.matchAll(/^# (if \(.* = (\d+)\).*)$/gm)].flatMap(([, line = "", status]) =>
    statuses.includes(Number(status)) && !inUse.includes(bare(line).replace(/\{.*/, "")) ? line : [],
  );
  if (missing.length === 0) return;
  const include = config.includes(text.split("\n", 1)[0] ?? "") ? "" : " include it in the http block, and";
  const advice = `${setUp.file} is written, but nginx does not redirect by it yet:${include} put this in the site's server block, then reload.`;
  throw new UserError("not_in_use", [advice, ...missing].join("\n"));
}

/** The version that an export's first line names, or 0. */
export const installedVersion = (file: string): number =>
  Number(/^# Redirects.*?, version (\d+)/.exec(readIfThere(file))?.[1] ?? 0);
