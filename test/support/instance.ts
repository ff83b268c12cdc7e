import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shared";
import { newStorage } from "./storage";

/** PATHMEND_BIN points the tests at an installed copy. */
const builtBin = process.env.PATHMEND_BIN ?? join(root, "bin/pathmend.js");

/** The built program on its own empty storage, driven as a user would. Works under Vitest and Playwright. */
export function newInstance(variables = {}, storage = newStorage(), bin = builtBin) {
  const env = { ...process.env, ...storage.variables, ...variables };
  const children = [];

  const start = (args: string[]) => {
    const child = spawn(process.execPath, [bin, ...args], { env });
    children.push(child);
    return child;
  };

  const run = (args: string[], input: string | Buffer = "") =>
    new Promise<{ code: number; stdout: string; stderr: string }>((done) => {
      const child = execFile(process.execPath, [bin, ...args], { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
        done({ code: error ? Number(error.code ?? 1) : 0, stdout, stderr }),
      );
      child.stdin.on("error", () => {}).end(input);
    });

  async function json(...args: string[]) {
    const { code, stdout, stderr } = await run([...args, "--json"]);
    if (code !== 0) throw new Error(`pathmend ${args.join(" ")} failed: ${stderr}`);
    return JSON.parse(stdout);
  }

  async function serve(...args: string[]) {
    const child = start(["serve", "--port", "0", ...args]);
    const output = { stdout: "", stderr: "" };
    child.stderr.on("data", (chunk) => (output.stderr += chunk));
    const url = await new Promise<string>((ready, fail) => {
      child.stdout.on("data", (chunk) => {
        output.stdout += chunk;
        const match = /running at (\S+)/.exec(output.stdout);
        if (match) ready(match[1]);
      });
      child.on("exit", () => fail(new Error(`pathmend serve ended: ${output.stderr}`)));
    });
    return { url, child, output, setupLink: /\S+\/join\/\S+/.exec(output.stdout)?.[0] };
  }

  function file(name: string, content: string | Buffer) {
    const path = join(storage.folder, name);
    writeFileSync(path, content);
    return path;
  }

  async function remove() {
    const running = children.filter((child) => child.exitCode === null && child.signalCode === null);
    await Promise.all(running.map((child) => child.kill("SIGKILL") && once(child, "exit")));
    storage.remove();
  }

  return { folder: storage.folder, env, start, run, json, serve, file, remove };
}
