// Usage: npm run bench [-- NAME…]. Runs each NAME.bench.ts in a process of its own, one at a time.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { packageFile } from "~/base/package-file.server";

const SUFFIX = ".bench.ts";
const all = readdirSync(packageFile("bench")).flatMap((file) =>
  file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : [],
);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of wanted) {
  if (!all.includes(name)) throw new Error(`There is no benchmark "${name}". There are: ${all.join(", ")}.`);
  console.log(`\n## ${name}`);
  const { status } = spawnSync(process.execPath, ["--import", "tsx", packageFile("bench", name + SUFFIX)], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
