import { dashboard } from "./support/editor";
import { expect, test } from "./support/shop";

async function addRule({ page, button }, source, target, note = "") {
  await button("Add a rule").click();
  await page.getByLabel("Source", { exact: true }).fill(source);
  await page.getByLabel("Target", { exact: true }).fill(target);
  await page.getByLabel("Note", { exact: true }).fill(note);
  await button("Save the rule").click();
}

test("add, try, search, disable and delete a rule", async ({ shop }) => {
  const { page, toast, button } = shop;
  await shop.open("/rules");
  await addRule(shop, "/blog/:year/:slug", "/guides/:slug", "the old blog");
  await expect(toast).toContainText("Added");
  await addRule(shop, "/a", "/b");
  await expect(toast).toContainText("Added /a");
  await addRule(shop, "/b", "/a");
  await expect(toast).toContainText("/b → /a → /b");
  await addRule(shop, "/about", "/contact");
  await expect(toast).toContainText("/about is a live page");
  await button("Do it anyway").click();
  await expect(toast).toContainText("Added /about");

  await page.getByLabel("What would this URL do?").fill("https://example.com/blog/2020/hello?x=1");
  await button("Try it").click();
  await expect(page.getByLabel("What it would do")).toContainText(/now: 404.*next publish: 301 → \/guides\/hello\?x=1/);
  await page.getByRole("searchbox").fill("old blog");
  await expect(page.locator("tbody tr")).toHaveCount(1);
  await button("Disable").click();
  await expect(page.getByLabel("What it would do")).toContainText("next publish: 404");
  await button("Delete").click();
  await expect(page.getByText("No rule matches that search")).toBeVisible();

  await page.getByRole("link", { name: "Health" }).click();
  await expect(page.getByRole("region", { name: "Hidden live pages" })).toContainText("/about is a live page");
});

test("two of us edit one rule, and the second is told", async ({ shop, pathmend, context }) => {
  await pathmend.json("rules", "add", "/a", "/b");
  const other = dashboard(await context.newPage(), shop.url, shop.site);
  for (const [editor, target] of [
    [shop, "/mine"],
    [other, "/theirs"],
  ]) {
    await editor.open("/rules");
    await shop.button("Edit", editor.page).click();
    await editor.page.getByLabel("Target", { exact: true }).fill(target);
  }
  await shop.button("Save the rule").click();
  await expect(shop.toast).toContainText("Changed");
  await shop.button("Save the rule", other.page).click();
  await expect(other.toast).toContainText("changed this rule while you were editing it. It is now /a → /mine");
  await expect(other.page.getByLabel("Target", { exact: true })).toHaveValue("/theirs");
  expect(await shop.rules()).toEqual(["/a /mine 301"]);
});

test("read the diff, publish, download an export, see who did what, and roll back", async ({ shop, pathmend }) => {
  const { page } = shop;
  await shop.approve("/pricng");
  await shop.publish();
  await pathmend.json("rules", "add", "/pricng", "/about");
  await pathmend.json("rules", "add", "/retired", "--status", "410");
  await shop.open("/publish");
  await expect(page.locator("tbody tr")).toHaveText([
    /changed\/pricngwas \/pricing 301\/about 301/,
    /added\/retiredGone 410/,
  ]);
  await shop.publish();

  await shop.open("/install?format=vercel");
  await expect(page.getByText("gone_unsupported")).toBeVisible();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download" }).click(),
  ]);
  expect((await (await download.createReadStream()).toArray()).join("")).toContain('"/about"');

  await shop.open("/publish");
  await shop.button("Roll back to 1").click();
  await expect(page.getByText("Nothing to publish")).toBeVisible();
  await expect(shop.toast).toContainText("published as version 3");
  expect(await pathmend.json("resolve", "/pricng")).toEqual({ status: 301, location: "/pricing" });
  await page.getByRole("link", { name: "History" }).click();
  await expect(page.getByRole("main").getByRole("listitem").first()).toContainText(
    /Rolled back to version 1.*admin@example\.com/,
  );
  await shop.open();
  await expect(page.getByRole("figure").getByText("v3")).toBeVisible();
});

test("drop in my redirects, a sitemap and a list, without naming their formats", async ({ shop, pathmend }) => {
  const { page, button } = shop;
  await shop.open("/add");
  const drop = async (name, text) => {
    await page
      .getByLabel("Drop a file here")
      .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    return page.getByRole("region", { name });
  };
  const rules = await drop("one", "From;To\n/a,b;/pricing\n/bad;javascript:x\n");
  await expect(rules).toContainText(/1 new rule.*line 3/);
  expect(await shop.rules()).toEqual([]);
  await button("Import 1 rule").click();
  await expect(rules).toContainText("Imported 1 rule");

  const mapped = await drop("two", "Alpha,Beta,Gamma\n/x,/y,/about\n");
  await mapped.getByLabel("Source column").selectOption({ label: "2: Beta" });
  await mapped.getByLabel("Target column").selectOption({ label: "3: Gamma" });
  await button("Preview", mapped).click();
  await button("Import 1 rule", mapped).click();
  await expect(mapped).toContainText("Imported 1 rule");
  expect(await shop.rules()).toEqual(["/a,b /pricing 301", "/y /about 301"]);

  await expect(await drop("three", "<urlset><url><loc>https://example.com/new</loc></url></urlset>")).toContainText(
    "Found 1 page in the sitemap",
  );
  const list = await drop("four", "https://example.com/reported\n");
  await button("Missing pages (404s)", list).click();
  await expect(list).toContainText("stored 1 missing request");
  expect(await pathmend.json("pages", "list")).toContain("/new");
});

test("see on the overview that a rule's target is dead, and mend it in one click", async ({ shop, pathmend }) => {
  await pathmend.json("rules", "add", "/plans", "/pricng");
  await shop.open();
  const notice = shop.page.getByRole("region", { name: "Dead targets" });
  await expect(notice).toContainText("1 rule sends visitors to /pricng, which is missing");
  await shop.button(/^Send on to \/pricing/, notice).click();
  await expect(notice).toHaveCount(0);
  expect(await shop.rules()).toContain("/pricng /pricing 301");
});
