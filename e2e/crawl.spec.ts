import { htmlOf, startSite } from "../test/support/fake-site";
import { expect, test } from "./support/editor";

test.use({ variables: { PATHMEND_ALLOW_PRIVATE: "127.0.0.1" } });

test("with no log, type my site's address, and get a queue and the pages to edit", async ({ editor }) => {
  const { page } = editor;
  const web = await startSite({
    "/": htmlOf("Home", "Hello.", ["/pricing", "/never-answers", ["/pricng", "&lt;b&gt;Our prices"]]),
    "/pricing": htmlOf("&lt;script&gt;Pricing"),
    "/never-answers": () => {},
  });
  try {
    await page.getByLabel("Your site's address").fill(web.url);
    await page.getByRole("button", { name: "Crawl", exact: true }).click();
    const card = page.getByRole("region", { name: "Crawl your site" });
    await expect(card).toContainText("2 pages, 1 missing");
    await card.getByRole("button", { name: "Stop" }).click();
    await expect(card).toContainText("it was stopped");

    await card.getByRole("link", { name: "Open the queue" }).click();
    await expect(await editor.find("/pricng")).toContainText(/a link on the site.*\/pricing/s);
    await editor.open("/sources");
    await expect(page.getByRole("listitem").filter({ hasText: "/pricng" })).toContainText("<b>Our prices");

    await editor.open("/pages");
    await page.getByRole("button", { name: "Mark dead /pricing" }).click();
    await expect(editor.toast).toContainText("Marked /pricing dead");
    await page.getByRole("link", { name: "Former" }).click();
    await expect(page.getByRole("region", { name: "1 former page" })).toContainText("<script>Pricing");
  } finally {
    web.close();
  }
});
