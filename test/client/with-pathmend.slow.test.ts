import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createReporter, createResolver } from "~client/index";
import { newInstance } from "../support/instance";
import { root } from "../support/shared";
import { closing } from "./stand-in";

async function running(scope = "admin") {
  const pathmend = newInstance();
  onTestFinished(pathmend.remove);
  const { token } = await pathmend.json("token", "create", "--scope", scope, "--site", "example.com");
  const errors = [];
  const { url } = await pathmend.serve();
  return {
    pathmend,
    errors,
    options: { server: url, site: "example.com", token, onError: (e) => errors.push(e.message) },
  };
}

test("a post whose answer was lost is sent again, and counts once", async () => {
  const { pathmend, options } = await running();
  let posts = 0;
  async function losesFirstAnswer(url, init) {
    const response = await fetch(url, init);
    if (++posts === 1) throw new Error("The connection broke.");
    return response;
  }
  const reporter = closing(createReporter({ ...options, fetch: losesFirstAnswer }));
  for (const url of ["/old", "/old", "/t%C3%A5rta"]) reporter.report({ url, userAgent: "Mozilla/5.0" });
  expect([await reporter.flush(), await reporter.flush(), posts]).toEqual([false, true, 2]);
  const report = await pathmend.json("report", "--all");
  expect(Object.fromEntries(report.map(({ path, hits }) => [path, hits]))).toEqual({ "/old": 2, "/tårta": 1 });
});

test("an unchanged table costs a 304, and a token of the wrong scope is explained", async () => {
  const { pathmend, options, errors } = await running("read");
  await pathmend.json("rules", "add", "/old", "/new");
  await pathmend.json("publish");
  const statuses = [];
  const watching = (url, init) => fetch(url, init).then((response) => statuses.push(response.status) && response);
  const resolver = closing(createResolver({ ...options, fetch: watching }));
  await expect.poll(async () => (await resolver.refresh()) && resolver.version, { timeout: 10_000 }).toBe(1);
  await resolver.refresh();
  expect([statuses.at(-1), resolver.resolve("/old").location]).toEqual([304, "/new"]);

  const reporter = closing(createReporter(options));
  reporter.report({ url: "/a" });
  await reporter.flush();
  expect(errors).toEqual([expect.stringContaining('needs a token with the scope "ingest"')]);
});

test("/pathmend.js is the client's script, for any origin, gzipped and cached", async () => {
  const { options } = await running();
  const get = (headers = {}) => fetch(`${options.server}/pathmend.js`, { headers });
  const script = readFileSync(join(root, "client/dist/pathmend.js"), "utf8");
  const [gzipped, plain] = [await get(), await get({ "accept-encoding": "identity" })];
  expect([await gzipped.text(), await plain.text()]).toEqual([script, script]);
  expect(plain.headers.get("content-encoding")).toBeNull();
  expect(Object.fromEntries(gzipped.headers)).toMatchObject({
    "content-type": "text/javascript; charset=utf-8",
    "content-encoding": "gzip",
    "cross-origin-resource-policy": "cross-origin",
  });
  expect((await get({ "if-none-match": gzipped.headers.get("etag"), "cache-control": "max-age=0" })).status).toBe(304);
});
