import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, transform } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { installSnippets } from "~/ui/install/snippets";
import { run } from "../support/packages";
import { root } from "../support/shared";

const scratch = mkdtempSync(join(tmpdir(), "pathmend-pack-"));
const project = join(scratch, "project");
const PLAIN_ENTRIES = [
  "",
  "/express",
  "/fetch",
  "/hono",
  "/next-pages",
  "/next-proxy",
  "/fuzzy-router",
  "/suggestions",
];

const node = async (...args) => (await run(process.execPath, args, { cwd: project })).stdout.trim();
const bundle = async (entry, options = {}) => {
  const stdin = { contents: `export * from "pathmend-client${entry}"`, resolveDir: project };
  return (await build({ stdin, bundle: true, minify: true, format: "esm", write: false, ...options })).outputFiles[0];
};

beforeAll(async () => {
  // Packing builds, so it works on a copy: other tests are reading client/dist.
  const copy = join(scratch, "client");
  cpSync(join(root, "client"), copy, { recursive: true, filter: (path) => !path.endsWith("dist") });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"));
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  const [{ filename }] = JSON.parse((await run("npm", ["pack", "--json"], { cwd: copy })).stdout);
  await run("npm", ["install", "--offline", "--no-audit", "--no-fund", join(copy, filename)], { cwd: project });
});
afterAll(() => rmSync(scratch, { recursive: true }));

test("it installs alone, with its README and licence", () => {
  expect(readdirSync(join(project, "node_modules")).filter((name) => name[0] !== ".")).toEqual(["pathmend-client"]);
  const files = readdirSync(join(project, "node_modules/pathmend-client"));
  expect(files).toEqual(["LICENSE", "README.md", "dist", "package.json"]);
});

test.each([
  ["module", "await import"],
  ["commonjs", "require"],
])("it works from a %s program, and does not keep it from ending", async (type, load) => {
  const program = `
    const entries = [${[...PLAIN_ENTRIES, "/node"].map((entry) => `${load}("pathmend-client${entry}")`)}];
    const { createPathmend, fuzzyRedirect } = Object.assign({}, ...entries);
    const table = { format: 1, version: 1, rules: [{ source: "/a", target: "/b", status: 301 }] };
    const fetch = async () => Response.json(table);
    const pathmend = createPathmend({ server: "http://localhost", site: "a", token: "t", table, fetch });
    console.log(pathmend.mend({ url: "/a" }).location, fuzzyRedirect("/blgo", ["/blog"]));`;
  expect(await node("--no-experimental-require-module", `--input-type=${type}`, "-e", program)).toBe("/b /blog");
});

test("only its /node entry needs Node", async () => {
  const external = ["react", "react-router", "next"];
  for (const entry of [...PLAIN_ENTRIES, "/next", "/react", "/react-router", "/route-hints"]) {
    const { text } = await bundle(entry, { platform: "neutral", external });
    expect(text).not.toMatch(/node:|\bBuffer\b|\bprocess\.|\brequire\(/);
  }
  expect((await bundle("/route-hints", { platform: "node", external })).text).toContain("as generateRoutesFile");
});

test("fuzzy-router is under 1 KB gzipped, and the script under 3 KB", async () => {
  expect(gzipSync((await bundle("/fuzzy-router")).contents).length).toBeLessThan(1000);
  const script = await node("-p", 'require.resolve("pathmend-client/pathmend.js")');
  expect(gzipSync(readFileSync(script)).length).toBeLessThan(3000);
});

test("its types need no other package, and catch a mistake, from ESM and CommonJS", async () => {
  const program = `
    ${[...PLAIN_ENTRIES, "/node"].map((entry, n) => `export * as entry${n} from "pathmend-client${entry}";`).join("")}
    import { createResolver } from "pathmend-client";
    export const location: string | null | undefined = createResolver({ site: "a" }).resolve("/a")?.location;
    // @ts-expect-error
    createResolver({ pollMs: "often" });`;
  for (const name of ["use.mts", "use.cts"]) writeFileSync(join(project, name), program);
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  expect(await node(tsc, "--noEmit", "--strict", "--module", "node16", "use.mts", "use.cts")).toBe("");
});

test("every install snippet parses with an odd host, and imports only what the package exports", async () => {
  const [tag, ...adapters] = installSnippets({ origin: "https://pathmend.test", host: 'a"</script>' });
  expect(tag).toMatchObject({
    id: "script",
    code: '<script src="https://pathmend.test/pathmend.js" data-site="a&#34;&#60;/script&#62;" defer></script>',
  });
  for (const file of adapters.flatMap(({ code }) => code.split("\n\n"))) {
    await transform(file, { loader: "jsx" });
    const [, name, entry] = /import { (\w+) } from "pathmend-client(.*)"/.exec(file);
    expect((await bundle(entry, { external: ["react", "react-router", "next"] })).text).toContain(`as ${name}`);
  }
});
