import { join } from "node:path";
import { installPackages, run } from "../test/support/packages";
import { answerTo, expect, firstSuggestion, test } from "./client/example";

const NEXT = "node_modules/next/dist/bin/next";
const STREAMED = "/blog/helo-world";

test("Next.js: a miss is queued, approved, published and redirected", async ({ page, project, startSite }) => {
  test.setTimeout(900_000);
  const { editor, cli, hits } = project;
  const folder = await installPackages("examples/next");
  await run(process.execPath, [NEXT, "build"], { cwd: folder, env: project.env });
  await cli("pages", "add", folder);
  await cli("pages", "add", join(folder, "pages.txt"));
  const site = await startSite(folder, NEXT, "start", "--hostname", "localhost");

  await test.step("a link within the site, and a streamed notFound(), show suggestions", async () => {
    await page.goto(site, { waitUntil: "networkidle" });
    await page.getByText("A broken link").click();
    await expect(firstSuggestion(page)).toHaveText("/pricing");
    expect((await page.goto(site + STREAMED)).status()).toBe(200);
    await expect(firstSuggestion(page)).toHaveText("/blog/hello-world");
  });

  await test.step("each kind of miss is counted, the streamed one from its beacon alone", async () => {
    const paths = ["/t%C3%A5rta/a%2Fb", "/products/hoody", "/docs/prices"];
    for (const path of paths) expect(await answerTo(site + path)).toEqual([404, null]);
    await expect
      .poll(hits)
      .toMatchObject({ "/pricng": 1, [STREAMED]: 1, "/tårta/a%2Fb": 1, "/products/hoody": 1, "/docs/prices": 1 });
  });

  await editor.approve("/pricng");
  await editor.approve(STREAMED);
  await editor.approve("/products/hoody");
  await editor.approve("/docs/prices", "/pricing");
  await cli("rules", "add", "/sale", "/pricing", "--status", "302");
  await cli("rules", "add", "/shop/hoodie", "/products/hoodie");
  await cli("rules", "add", "/shop/hats", "--status", "410");
  await editor.publish();

  await test.step("the server redirects, with the statuses that each router has", async () => {
    const answers = {
      "/pricng?a=1&a=2": [308, "/pricing?a=1&a=2"],
      "/sale": [307, "/pricing"],
      "/products/hoody": [308, "/products/hoodie"],
      "/docs/prices?a=1": [301, "/pricing?a=1"],
      "/shop/hoodie": [301, "/products/hoodie"],
      "/shop/hats": [410, null],
    };
    for (const [path, answer] of Object.entries(answers))
      await expect.poll(() => answerTo(site + path)).toEqual(answer);
  });

  await test.step("the browser follows the rules, for the streamed page too", async () => {
    await page.goto(site, { waitUntil: "networkidle" });
    await page.getByText("A broken link").click();
    await expect(page.getByRole("heading")).toHaveText("Pricing");
    await page.goto(site + STREAMED, { waitUntil: "commit" });
    await expect(page.getByRole("heading")).toHaveText("Hello, world");
  });

  await test.step("route-hints works from a server component", async () => {
    await page.goto(`${site}/find?path=/blgo/hello-world`);
    await expect(firstSuggestion(page)).toHaveText("/blog/hello-world");
  });
});
