// Builds dist/esm and dist/cjs with their types, and the not-found script, which the server ships too.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import ts from "typescript";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const SCRIPT_SOURCE = "src/browser/script.ts";
const RELATIVE_IMPORT = /(from |import\()"(\.\.?\/[^"]+?)(?:\.js)?"/g;

/** @param {string} file @param {string} text */
function write(file, text) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

/** @param {string} file @param {string} emitted */
function writeBothFormats(file, emitted) {
  // Node needs the extension that the sources leave out.
  const esm = emitted.replace(RELATIVE_IMPORT, '$1"$2.js"');
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const cjs = file.endsWith(".d.ts") ? esm : ts.transpileModule(esm, { compilerOptions }).outputText;
  write(file, esm);
  write(file.replace("dist/esm", "dist/cjs"), cjs);
}

/** One file for each source and no bundle, because "use client" marks a whole file. */
function buildModules() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = [...JSON.stringify(exports).matchAll(/dist\/esm\/([\w/-]+)\.js/g)].map(([, name]) => `src/${name}`);
  const sources = entries.map((entry) => (ts.sys.fileExists(`${entry}.ts`) ? `${entry}.ts` : `${entry}.tsx`));
  const program = ts.createProgram([...sources, "src/adapters/next-modules.d.ts"], {
    strict: true,
    declaration: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    jsx: ts.JsxEmit.ReactJSX,
    types: ["node"],
    rootDir: "src",
    outDir: "dist/esm",
  });
  const { diagnostics } = program.emit(undefined, writeBothFormats);
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  write("dist/cjs/package.json", `${JSON.stringify({ type: "commonjs", sideEffects: false })}\n`);
}

async function buildScript() {
  await build({
    absWorkingDir: process.cwd(),
    entryPoints: [SCRIPT_SOURCE],
    outfile: "dist/pathmend.js",
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2020",
    logLevel: "warning",
  });
  cpSync("dist/pathmend.js", "../build/pathmend.js");
}

rmSync("dist", { recursive: true, force: true });
buildModules();
await buildScript();
