import { spawnSync } from "node:child_process";
import { BIN } from "./processes";

const REPORT_PEAK = `data:text/javascript,process.on("exit",()=>console.error("peak="+process.resourceUsage().maxRSS))`;

/** One whole `pathmend` process: what it printed, how long it took, and the most memory that it held. */
export function measured<Result>(
  env: NodeJS.ProcessEnv,
  ...args: string[]
): { result: Result; seconds: number; megabytes: number } {
  const startedAt = performance.now();
  const run = spawnSync(process.execPath, ["--import", REPORT_PEAK, BIN, ...args, "--json"], {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - startedAt) / 1000;
  if (run.status !== 0) throw new Error(`pathmend ${args.join(" ")} failed: ${run.stderr}`);
  return {
    result: JSON.parse(run.stdout) as Result,
    seconds,
    megabytes: Math.round(Number(/peak=(\d+)/.exec(run.stderr)?.[1]) / 1024),
  };
}
