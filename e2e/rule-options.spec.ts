import { expect, test } from "./support/shop";

test("give a rule options and an end, and see which resolver is too old for it", async ({ shop, pathmend }) => {
  const { page, toast, button } = shop;
  await shop.open("/rules");
  await button("Add a rule").click();
  await page.getByLabel("Source", { exact: true }).fill("/Sale-{#year}");
  await page.getByLabel("Target", { exact: true }).fill("/offers/:year");
  await page.getByLabel("any letter case").check();
  await page.getByLabel("Drop the visitor's query").check();
  await page.getByLabel("Ends").fill("2100-01-02T03:04");
  await expect(page.getByText("A 302 ends on time")).toBeVisible();
  await button("Save the rule").click();
  await expect(page.locator("tbody tr")).toContainText(/any case.*drops the query.*until 2 Jan 2100, 03:04/);
  await button("Edit").click();
  await expect(page.getByLabel("Ends")).toHaveValue("2100-01-02T03:04");
  await page.getByLabel("Note", { exact: true }).fill("kept");
  await button("Save the rule").click();
  await expect(toast).toContainText("Changed");

  await shop.open("/settings");
  await page.getByLabel("Seconds that a browser may keep").fill("3600");
  await button("Save the settings").click();
  await expect(page.getByText("Saved.")).toBeVisible();
  await shop.publish();
  expect(await pathmend.json("resolve", "/sALE-2030?a=1")).toEqual({ status: 301, location: "/offers/2030" });

  const { token } = await pathmend.json("token", "create", "--scope", "read");
  for (const headers of [{ "pathmend-resolver": "first" }, { "pathmend-resolver": "current", "pathmend-rules": "2" }]) {
    const answer = await fetch(`${shop.url}/api/sites/${shop.site}/table.json`, {
      headers: { ...headers, authorization: `Bearer ${token}` },
    });
    expect(await answer.json()).toMatchObject({ cacheSeconds: 3600, rules: [], rulesV2: [{ ignoreCase: true }] });
  }
  const resolvers = page.getByRole("region", { name: "Resolvers" });
  await expect(resolvers.getByRole("listitem")).toHaveCount(2, { timeout: 20_000 });
  await expect(resolvers.getByRole("listitem").filter({ hasText: "too old" })).toContainText("first");
  await expect(resolvers).toContainText("goes without 1 rule");

  await shop.open("/settings");
  await page.getByLabel("Webhook address").fill("http://127.0.0.1/build");
  await button("Add the webhook").click();
  await expect(page.getByLabel("Signing secret")).toHaveValue(/^whsec_/);
  await button("Remove the webhook").click();
  await expect(page.getByLabel("Webhook address")).toBeVisible();
});
