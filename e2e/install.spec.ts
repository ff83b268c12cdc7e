import { unzipSync } from "fflate";
import { expect, test } from "./support/shop";

test("connect a site: pick what it runs on, get a token, and watch the checks turn green", async ({
  shop,
  request,
}) => {
  const { page } = shop;
  const visit = async (path: string, code: string) => {
    const [route, token] = [/\/api\/sites\/[^/]+\/fallback/, /pm_\w+/].map((pattern) => pattern.exec(code)[0]);
    const headers = { Authorization: `Bearer ${token}`, "X-Original-URI": path };
    return (await request.get(shop.url + route, { headers, maxRedirects: 0 })).status();
  };
  const check = (title: string) => page.getByRole("listitem").filter({ hasText: title });

  await shop.approve("/pricng");
  await shop.publish();
  await shop.open("/install");
  await expect(page.locator("pre")).toHaveCount(0);
  await page.getByRole("link", { name: "nginx" }).click();
  await shop.button("Create a token and fill it in").click();
  await expect(page.locator("pre")).toContainText("Bearer pm_");
  const snippet = await page.locator("pre").textContent();

  // The log that the site began with is no sign that nginx is set up.
  await expect(check("A first miss")).toContainText("waiting");
  expect(await visit("/nowhere", snippet)).toBe(404);
  await expect(check("A first miss")).toContainText("seen");
  await expect(check("A first redirect")).toContainText("waiting");
  expect(await visit("/pricng", snippet)).toBe(301);
  await expect(page.getByText("follows your rules")).toBeVisible();
  await expect(page.locator("pre")).toHaveText(snippet);

  await page.getByRole("link", { name: "something else" }).click();
  await page.getByRole("link", { name: "WordPress" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), shop.button(/^Download/).click()]);
  const files = unzipSync(Buffer.concat(await (await download.createReadStream()).toArray()));
  expect(await visit("/pricng", Buffer.from(files["pathmend/pathmend.php"]).toString())).toBe(301);
});
