// Usage: tsx test/releases/record.ts [CHECKOUT]. Keeps what a built checkout offers to programs, and its client.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { newInstance } from "../support/instance";
import { root } from "../support/shared";
import { answersOf, clientExportsOf, flagsOf } from "./tour";

const checkout = resolve(process.argv[2] ?? root);
const { version } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
const fixture = (ending: string) => join(root, "test/fixtures/releases", `${version}.${ending}`);
if (existsSync(fixture("json"))) throw new Error(`${fixture("json")} exists, and a release's record never changes.`);

const pathmend = newInstance({}, undefined, join(checkout, "bin/pathmend.js"));
try {
  const { answers } = await answersOf(pathmend);
  const record = { flags: await flagsOf(pathmend), client: clientExportsOf(checkout), answers };
  const entryPoints = [join(checkout, "client/dist/esm/index.js")];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", minify: true, write: false });
  writeFileSync(fixture("client.js.gz"), gzipSync(outputFiles[0].contents));
  writeFileSync(fixture("json"), `${JSON.stringify(record, null, 1)}\n`);
} finally {
  await pathmend.remove();
}
