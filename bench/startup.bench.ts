// Whole processes against those of version 0.1.0, in turn. PATHMEND_RELEASE may name a built checkout of it.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { packageFile } from "~/base/package-file.server";
import { BIN, onSqlite, quantile, scratchFolder } from "./support/processes";
import { checkTarget } from "./target";

const ROUNDS = 21;

const RELEASE_COMMIT = "ae0415b";

function buildRelease(): string {
  const folder = scratchFolder();
  const input = execFileSync("git", ["archive", RELEASE_COMMIT], { cwd: packageFile(), maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: folder, stdio: "ignore" });
  return folder;
}

const release = process.env.PATHMEND_RELEASE ?? buildRelease();

/** Gives a function that times a command on data with one published rule. */
function timerFor(bin: string): (args: string[]) => number {
  // Where it is set, Node reads those certificates before it runs any program.
  const env = { ...onSqlite(scratchFolder()), NODE_EXTRA_CA_CERTS: undefined };
  const run = (args: string[]) => execFileSync(process.execPath, [bin, ...args], { env, encoding: "utf8" });
  run(["rules", "add", "/old", "/new"]);
  run(["publish"]);
  return (args) => {
    const start = performance.now();
    if (!run(args).includes("/new")) throw new Error(`${bin} ${args.join(" ")} did not print the rule.`);
    return performance.now() - start;
  };
}

const median = (times: number[]): number => quantile(times, 0.5);
const [timeRelease, timeCurrent] = [timerFor(join(release, "bin/pathmend.js")), timerFor(BIN)];
for (const command of ["resolve /old", "rules list"]) {
  const args = command.split(" ");
  const rounds = Array.from({ length: ROUNDS }, () => ({ before: timeRelease(args), now: timeCurrent(args) }));
  const [before, now] = [median(rounds.map((round) => round.before)), median(rounds.map((round) => round.now))];
  const figures = `${now.toFixed(0)} ms against ${before.toFixed(0)} ms, ${((100 * now) / before).toFixed(0)}%`;
  checkTarget(`${command} takes at most half the time of 0.1.0: ${figures}`, now <= before / 2);
}
