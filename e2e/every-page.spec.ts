import AxeBuilder from "@axe-core/playwright";
import { logOf } from "../test/support/log";
import { expect, test } from "./support/shop";

const PAGES = [
  "",
  ..."queue queue/confident queue/1 rules rules/health publish publish/history sources migration add pages tuning?try=/abuot alerts install settings access ../../account"
    .split(" ")
    .map((page) => `/${page}`),
];
const HOSTILE = [
  { path: "/<img/src=x/onerror=alert(1)>", referrer: "javascript:alert(1)" },
  { path: "/</script><script>alert(1)</script>", referrer: "https://a.example/<script>alert(1)</script>" },
  { path: `/${"long".repeat(200)}`, referrer: `https://example.com/${"long".repeat(100)}` },
];

for (const [name, colorScheme, viewport] of [
  ["on a desktop", "light", { width: 1280, height: 800 }],
  ["on a phone in the dark", "dark", { width: 375, height: 740 }],
]) {
  test(`${name}, every page fits, has no serious axe finding, and keeps strangers' text as text`, async ({
    shop,
    pathmend,
  }) => {
    test.slow();
    const { page } = shop;
    await pathmend.json("import", pathmend.file("hostile.log", logOf(HOSTILE)));
    const content = { title: "<img src=x onerror=alert(1)>", text: `</script><img src=x> ${"long".repeat(99)}` };
    for (const [path, ...flags] of [["/pricing"], ["/pricng", "--former"]])
      await pathmend.json(
        "pages",
        "add",
        pathmend.file(`${flags}.jsonl`, JSON.stringify({ path, ...content })),
        ...flags,
      );
    await pathmend.json("rules", "add", "/about", "/contact", "--confirm", "--note", "<img src=x onerror=alert(1)>");
    await shop.publish();
    await pathmend.json("rules", "add", HOSTILE[2].path, "/about");
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);

    for (const path of [...PAGES, "/queue?kind=all&state=all", "/queue/999"]) {
      await shop.open(path);
      await expect(page.getByText(/Loading the chart|Replaying/)).toHaveCount(0);
      if (path === "/queue") {
        await expect(page.getByRole("group", { name: "Former page" })).toContainText(content.title);
        await page.getByLabel("Select /pricng").check();
      }
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations
        .filter(({ impact }) => ["serious", "critical"].includes(impact))
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
      const overflow = await page.evaluate(
        () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
      );
      const injected = await page.locator('img[src="x"], a[href^="javascript" i], main script').count();
      expect.soft({ path, serious, overflow, injected }).toEqual({ path, serious: [], overflow: 0, injected: 0 });
    }
  });
}

test("chart code loads only on a page with a chart", async ({ shop }) => {
  const loadsCharts = async (path) => {
    await shop.open(path);
    await shop.page.waitForLoadState("networkidle");
    const scripts = await shop.page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .map(({ name }) => name)
        .filter((name) => name.endsWith(".js")),
    );
    const sources = await Promise.all(scripts.map(async (url) => (await fetch(url)).text()));
    return sources.some((source) => source.includes("recharts-wrapper"));
  };
  expect([await loadsCharts("/queue"), await loadsCharts("/rules"), await loadsCharts("")]).toEqual([
    false,
    false,
    true,
  ]);
});

test("a slow page shows that it is loading, and a server that is gone gives an error", async ({ shop }) => {
  const { page } = shop;
  const held = new Promise((reached) => page.route("**/rules?*", reached, { times: 1 }));
  await page.getByRole("link", { name: "Rules" }).click();
  await expect(page.getByRole("progressbar", { name: "Loading" })).toBeAttached();
  await (await held).continue();
  await expect(page.getByText("No rule yet")).toBeVisible();
  await page.route("**/*_data=*", (route) => route.abort());
  await page.getByRole("link", { name: "Queue", exact: true }).click();
  await expect(page.getByRole("alert")).toContainText("The server did not answer");
});
