// Usage: node scripts/build.js [prisma] [node] [client] [web]. With no name, every part is built.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildNode as node } from "./build-node.js";
import { markBuildCurrent } from "./fingerprint.js";
import { root, run } from "./run.js";

process.chdir(root);

/** One schema serves both databases: PostgreSQL's client comes from a copy with the provider swapped. */
function prisma() {
  const scratch = "build/prisma";
  mkdirSync(scratch, { recursive: true });
  // Generating needs no schema engine; naming an empty file stops Prisma from downloading one.
  writeFileSync(join(scratch, "no-engine"), "", { mode: 0o755 });
  const schema = readdirSync("prisma/schema").map((file) => readFileSync(join("prisma/schema", file), "utf8"));
  writeFileSync(join(scratch, "postgresql.prisma"), schema.join("\n").replaceAll('sqlite"', 'postgresql"'));
  for (const path of ["prisma/schema", join(scratch, "postgresql.prisma")]) {
    run(process.execPath, ["node_modules/prisma/build/index.js", "generate", "--no-hints", "--schema", path], {
      PRISMA_SCHEMA_ENGINE_BINARY: join(root, scratch, "no-engine"),
      CHECKPOINT_DISABLE: "1",
    });
  }
  rmSync(scratch, { recursive: true });
}

/** The client package, and its tarball for the server to hand out. */
function client() {
  run(process.execPath, ["client/build.js"]);
  // A dry run of Pathmend's own `npm pack` would pass that setting on.
  run("npm", ["pack", "./client", "--pack-destination=build", "--ignore-scripts", "--no-dry-run", "--loglevel=error"]);
  const { name, version } = JSON.parse(readFileSync("client/package.json", "utf8"));
  renameSync(`build/${name}-${version}.tgz`, `build/${name}.tgz`);
}

const web = () => run(process.execPath, ["node_modules/@remix-run/dev/dist/cli.js", "vite:build", "--logLevel=warn"]);

const parts = { prisma, node, client, web };
const wanted = process.argv.slice(2);
for (const [name, buildPart] of Object.entries(parts)) {
  if (wanted.length === 0 || wanted.includes(name)) await buildPart();
}
if (wanted.length === 0) markBuildCurrent();
