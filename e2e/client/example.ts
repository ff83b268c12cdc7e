import { spawn } from "node:child_process";
import { expect, test as base } from "../support/editor";

const SITE = ["--site", "localhost"];

export const test = base.extend({
  /** A running Pathmend with the examples' site, and the variables that point an example at it. */
  async project({ pathmend, startEditor }, use) {
    const { token } = await pathmend.json("token", "create", "--scope", "resolve", ...SITE);
    const editor = await startEditor();
    await use({
      editor,
      env: { ...process.env, PATHMEND_TOKEN: token, PATHMEND_URL: editor.url, PORT: "0", NEXT_TELEMETRY_DISABLED: "1" },
      cli: (...args) => pathmend.json(...args, ...SITE),
      hits: async () =>
        Object.fromEntries((await pathmend.json("report", "--all", ...SITE)).map(({ path, hits }) => [path, hits])),
    });
  },

  /** Runs a Node program that prints its address, until the test ends. */
  async startSite({ project }, use) {
    const children = [];
    await use((cwd, ...args) => {
      const child = spawn(process.execPath, args, { cwd, env: project.env, stdio: ["ignore", "pipe", "inherit"] });
      children.push(child);
      return new Promise((started, fail) => {
        child.stdout.on("data", (chunk) => /http:\/\/localhost:\d+/.exec(chunk)?.forEach(started));
        child.on("exit", () => fail(new Error(`${args.join(" ")} ended.`)));
      });
    });
    for (const child of children) child.kill("SIGKILL");
  },
});

/** The status and location that a site answers with. */
export async function answerTo(url) {
  const response = await fetch(url, { redirect: "manual" });
  await response.arrayBuffer();
  return [response.status, response.headers.get("location")];
}

export const firstSuggestion = (page) =>
  page.getByRole("navigation", { name: "Did you mean…" }).getByRole("link").first();

export { expect };
