import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { root } from "../test/support/shared";
import { expect, firstSuggestion, test } from "./client/example";

const MISS = "/guide/getting-started";
const PAGE = "/guides/getting-started/";

test("a static site: a miss is queued, approved, published and redirected", async ({
  page,
  pathmend,
  project,
  startSite,
}) => {
  const { editor, cli } = project;
  const folder = join(pathmend.folder, "static");
  cpSync(join(root, "examples/static"), folder, { recursive: true });
  const notFound = join(folder, "site/404.html");
  writeFileSync(notFound, readFileSync(notFound, "utf8").replace("http://127.0.0.1:4040", editor.url));
  expect(await cli("pages", "add", join(folder, "site"))).toMatchObject({ added: 3 });
  const site = await startSite(folder, "serve.mjs");
  const problems = [];
  page.on("console", (message) => /pathmend|CORS/.test(message.text()) && problems.push(message.text()));

  await test.step("the visitor is shown the page, and the editor sees that they took it", async () => {
    expect((await page.goto(site + MISS)).status()).toBe(404);
    await expect(firstSuggestion(page)).toHaveText(PAGE);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
    await firstSuggestion(page).click();
    await expect(page.getByRole("heading")).toHaveText("Getting started");
    await (await editor.find(MISS)).getByRole("link", { name: MISS, exact: true }).click();
    await editor.page.waitForURL(/\/queue\/\d+/);
    await expect(async () => {
      await editor.page.reload();
      await expect(editor.page.getByText("1 click", { exact: true })).toBeVisible({ timeout: 1000 });
    }).toPass({ timeout: 20_000 });
  });

  await test.step("a page that is known only from a log is shown only once it is listed", async () => {
    const line =
      '127.0.0.1 - - [01/Jan/2026:10:00:00 +0000] "GET /team/salaries/ HTTP/1.1" 200 512 "-" "Mozilla/5.0"\n';
    await cli("import", pathmend.file("access.log", line));
    expect(await cli("pages", "list")).toContain("/team/salaries/");
    const answer = page.waitForResponse(/suggest/);
    await page.goto(`${site}/team/salarie`);
    expect((await (await answer).json()).suggestions).not.toContainEqual(
      expect.objectContaining({ target: "/team/salaries/" }),
    );

    await cli("pages", "add", pathmend.file("more.txt", "/team/salaries/\n"));
    await expect(async () => {
      await page.reload();
      await expect(firstSuggestion(page)).toHaveText("/team/salaries/", { timeout: 2000 });
    }).toPass({ timeout: 20_000 });
  });

  await editor.approve(MISS);
  await editor.publish();
  await page.goto(`${site}${MISS}?from=mail#install`, { waitUntil: "commit" });
  await expect(page).toHaveURL(`${site}${PAGE}?from=mail#install`);
  expect(problems).toEqual([]);
});
