import { expect, test } from "./support/shop";

test("pick the columns of a report from its first rows", async ({ shop }) => {
  const { page, button } = shop;
  await shop.open("/add");
  const text = "Export of March\n\nPage,Href,Seen\n/pricing,/dead-one,12\n/about,/<b>dead</b>-two,3\n";
  await page
    .getByLabel("Drop a file here")
    .setInputFiles({ name: "links", mimeType: "text/csv", buffer: Buffer.from(text) });
  const upload = page.getByRole("region", { name: "links" });
  await button("Missing pages (404s)", upload).click();
  await expect(upload).toContainText("Which column holds what?");
  await expect(upload.getByRole("cell", { name: "/<b>dead</b>-two" })).toBeVisible();
  await upload.getByLabel("Missing URL").selectOption({ label: "2: Href" });
  await upload.getByLabel("Hits").selectOption({ label: "3: Seen" });
  await button("Import", upload).click();
  await expect(upload).toContainText("stored 15 missing requests. Took the path from Href, the hits from Seen.");
});
