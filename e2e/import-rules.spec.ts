import { expect, test } from "./support/shop";

const CONFIG = `RewriteEngine On
RewriteRule ^AboutUs\\.aspx$ /about [NC,R=301,L]
RewriteRule ^basket$ https://shop.example.net/cart [R=301,L]
RewriteRule ^jobs$ https://jobs.example.org/ [R=301,L]
RewriteRule ^archive/(\\d{4})$ /pricing [R=301,L]
ErrorDocument 404 /404.html`;

test("allow another host in one click, and see what will differ", async ({ shop }) => {
  const { page, button } = shop;
  await shop.open("/add");
  const file = { name: ".htaccess", mimeType: "text/plain", buffer: Buffer.from(CONFIG) };
  await page.getByLabel("Drop a file here").setInputFiles(file);
  const preview = page.getByRole("region", { name: ".htaccess" });
  await expect(preview).toContainText(/2 new rules.*What will differ.*ErrorDocument.*final slash/);

  await button("Allow shop.example.net (1 line)").click();
  await expect(preview).toContainText("Importing also allows targets on shop.example.net.");
  await button("Import 3 rules").click();
  await expect(preview).toContainText("Imported 3 rules; 1 line not taken.");
  expect(await shop.rules()).toContain("/basket https://shop.example.net/cart 301");
});
