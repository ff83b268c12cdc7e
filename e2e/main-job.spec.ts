import { once } from "node:events";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import express from "express";
import { pathmend as middleware } from "../client/dist/esm/adapters/express.js";
import { logOf } from "../test/support/log";
import { lacksSharedData, sharedFile } from "../test/support/shared";
import { expect, test } from "./support/editor";

const LOG = sharedFile("data/logs/semicomplete.log");

async function listen(app, work) {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  await work(`http://localhost:${server.address().port}`).finally(() => server.close().closeAllConnections());
}

test("from last night's log to a redirect that my site obeys", async ({ pathmend, startEditor, request }) => {
  test.skip(lacksSharedData, "needs ../shared/data");
  test.slow();
  const editor = await startEditor(LOG);
  const { page, toast, url } = editor;

  await test.step("the link worked once, and a stranger is sent to log in", async () => {
    expect((await request.get(editor.server.setupLink)).status()).toBe(404);
    expect((await request.get(`${url}/sites/default/queue`)).url()).toContain("/login");
  });

  await test.step("the dashboard opens on the log's dates, with all 213 requests", async () => {
    await expect(page.getByText("17 May – 20 May 2015")).toBeVisible();
    await expect(page.getByText(/confident fix(es)? covers? \S+ of lost visits/)).toBeVisible();
    await editor.open("/queue?kind=all");
    await expect(page.getByText("213 hits")).toBeVisible();
    await editor.open("/queue");
    await expect(page.getByText("probes folded away")).toBeVisible();
    await expect(editor.cluster("/wp-login.php")).toHaveCount(0);
    const moved = await editor.find("/geekery/find-that-lost-screen-session.html");
    await expect(moved).toContainText(
      /→ \/blog\/geekery\/find-that-lost-screen-session\.html.*2 hits.*\d+% .*Linked from semicomplete\.com/,
    );
  });

  await test.step("approve, retarget, mark gone and ignore", async () => {
    await editor.approve("/articles/dy");
    await editor.approve("/blog/tags/2010", "/blog/");
    await (
      await editor.find("/files/logstash/logstash-1.3.2-monolithic.jar")
    )
      .getByRole("button", { name: "Gone (410)" })
      .click();
    await expect(toast).toContainText("gone (410)");
    await (await editor.find("/image/logstash.png")).getByRole("button", { name: "Ignore" }).click();
    await expect(page.getByRole("article")).toHaveCount(0);
  });

  await test.step("a lower threshold makes more verdicts confident", async () => {
    const confident = async () =>
      (await pathmend.json("report")).filter(({ verdict }) => verdict === "confident").length;
    const before = await confident();
    await editor.open("/tuning");
    await page.getByRole("slider").fill("0.4");
    await expect(page.getByText(/[1-9]\d* miss(es)? with \d+ visits? would change verdict/)).toBeVisible();
    await page.getByRole("button", { name: "Save 40%" }).click();
    await expect(toast).toContainText("Saved");
    expect(await confident()).toBeGreaterThan(before);
  });

  const { token } = await pathmend.json("token", "create", "--scope", "admin");
  const site = express().use(
    middleware({ server: url, site: "default", readToken: token, ingestToken: token, pollMs: 500 }),
  );
  await listen(site, async (siteUrl) => {
    const answer = async (path) => {
      const response = await fetch(siteUrl + path, { redirect: "manual" });
      return [response.status, response.headers.get("location")];
    };
    await test.step("the Express site redirects after a publish, with no restart", async () => {
      expect(await answer("/articles/dy")).toEqual([404, null]);
      await editor.publish();
      await expect.poll(() => answer("/articles/dy")).toEqual([301, "/articles/dynamic-dns-with-dhcp/"]);
      expect(await answer("/files/logstash/logstash-1.3.2-monolithic.jar")).toEqual([410, null]);
      await expect(page.getByRole("region", { name: "Resolvers" })).toContainText(/polled just now\s*version 1$/);
    });
    await test.step("its middleware posts what it misses", async () => {
      await answer("/seen-by-middleware");
      await editor.find("/seen-by-middleware");
    });
  });

  await test.step("the same log, gzipped and over HTTP, changes no count", async () => {
    const response = await request.post(`${url}/api/sites/default/logs`, {
      headers: { authorization: `Bearer ${token}` },
      data: gzipSync(readFileSync(LOG)),
    });
    expect(await response.json()).toMatchObject({ lines: 10_000, misses: 0, duplicates: 213 });
  });
});

test("start from nothing: paste the snippet, see its first beacon, and upload a log", async ({ editor, context }) => {
  const { page } = editor;
  await expect(page.getByLabel("Sitemap or site address")).toBeVisible();
  await expect(page.getByRole("button", { name: "Try the sample" })).toBeVisible();
  const snippet = await page.locator("pre").textContent();

  await editor.open("/install?stack=script");
  const check = page.getByRole("listitem").filter({ hasText: "A first miss" });
  await expect(check).toContainText("waiting");
  const site = express().use((_request, response) =>
    response.status(404).send(`<!doctype html><h1>Not found</h1>${snippet}`),
  );
  await listen(site, async (siteUrl) => {
    await (await context.newPage()).goto(`${siteUrl}/seen-by-beacon`);
    await page.bringToFront();
    await expect(check).toContainText("seen");
  });
  await editor.find("/seen-by-beacon");

  await editor.open("/add");
  const upload = (name, buffer) =>
    page.getByLabel("Drop a file here").setInputFiles({ name, mimeType: "application/octet-stream", buffer });
  const log = gzipSync(`${logOf({ path: "/from-upload", times: 3 })}not a log line\n`);
  const held = new Promise((reached) => page.route("**/upload?*", reached, { times: 1 }));
  await upload("first", log);
  await expect(page.getByRole("progressbar", { name: "Uploading first" })).toBeVisible();
  await (await held).continue();
  await expect(page.getByRole("region", { name: "first" })).toContainText(/stored 3 missing requests.*Skipped 1 line/);
  await upload("again", log);
  await expect(page.getByRole("region", { name: "again" })).toContainText(
    /stored 0 missing requests. 3 had been imported before/,
  );
  await upload("letter", Buffer.from("Dear reader,\nthis is no log.\n".repeat(200_000)));
  await expect(page.getByRole("alert")).toContainText(/expected/i);
  await expect(await editor.find("/from-upload")).toContainText("3 hits");
});

test("look around the sample, which is marked and kept apart", async ({ editor: { page }, pathmend }) => {
  await page.getByRole("button", { name: "Try the sample" }).click();
  await expect(page.getByText("This is a sample")).toBeVisible();
  await expect(page.getByText(/confident fixes cover/)).toBeVisible();
  expect(await pathmend.json("report", "--all")).toEqual([]);
  await page.getByRole("link", { name: "Leave the sample" }).click();
  await expect(page.getByRole("heading", { name: "Find the visits that you are losing" })).toBeVisible();
});
