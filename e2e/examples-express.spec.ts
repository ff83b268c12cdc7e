import { join } from "node:path";
import { installPackages } from "../test/support/packages";
import { answerTo, expect, firstSuggestion, test } from "./client/example";

test("Express: a miss is queued, approved, published and redirected", async ({ page, project, startSite }) => {
  test.slow();
  const { editor, cli, hits } = project;
  const folder = await installPackages("examples/express");
  await cli("pages", "add", join(folder, "pages.txt"));
  const site = await startSite(folder, "server.js");

  await test.step("a miss that both the middleware and the script report counts once", async () => {
    expect((await page.goto(`${site}/pricng`)).status()).toBe(404);
    await expect(firstSuggestion(page)).toHaveText("/pricing");
    // One is seen by the middleware alone and one by the script alone, so both channels have caught up.
    await answerTo(`${site}/by-middleware`);
    await page.goto(site);
    await page.evaluate((server) => {
      history.replaceState(null, "", "/by-script");
      const tag = Object.assign(document.createElement("script"), { src: `${server}/pathmend.js` });
      tag.dataset.site = "localhost";
      document.body.append(tag);
    }, editor.url);
    await expect.poll(hits).toMatchObject({ "/pricng": 1, "/by-middleware": 1, "/by-script": 1 });
  });

  await editor.approve("/pricng");
  expect(await answerTo(`${site}/pricng`)).toEqual([404, null]);
  await editor.publish();
  await expect.poll(() => answerTo(`${site}/pricng?plan=team`)).toEqual([301, "/pricing?plan=team"]);

  await test.step("the redirect outlasts Pathmend", async () => {
    await editor.page.close();
    editor.server.child.kill("SIGKILL");
    // Longer than the example's time between polls, so that one has failed.
    await page.waitForTimeout(3000);
    await page.goto(`${site}/pricng`);
    await expect(page.getByRole("heading")).toHaveText("Pricing");
  });
});
