import { expect, MOVED, test } from "./support/shop";

test("try a path, pin and ban targets, and switch to edit distance", async ({ shop }) => {
  const { page, button, toast } = shop;
  await shop.open("/tuning");
  const tried = page.getByRole("region", { name: "Try a path" });
  await page.getByLabel("Any path").fill("abuot");
  await button("Try it").click();
  await expect(tried.getByRole("listitem").first()).toContainText("/about");

  for (const [type, target] of [
    ["Ban a target", "/about"],
    ["Pin a target", "/contact"],
  ]) {
    await page.getByLabel("Override", { exact: true }).selectOption(type);
    await page.getByLabel("Path or pattern").fill("/abuot");
    await page.getByLabel("Page", { exact: true }).fill(target);
    await button("Add the override").click();
    await expect(toast).toContainText(`suggest ${target} for /abuot`);
    await expect(tried).not.toContainText("/about");
  }
  await expect(tried.getByRole("listitem").first()).toContainText("/contact");

  await page.getByLabel("Rank pages by").selectOption("Edit distance");
  await page.getByLabel("Kind of limit").selectOption("Most edits");
  await page.getByLabel("Limit", { exact: true }).fill("1");
  await button("Save the strategy").click();
  await expect(toast).toContainText("Saved");
  await expect(await shop.find(MOVED[0])).toContainText("No live page is a likely match");
  await expect(await shop.find("/pricng")).toContainText("→ /pricing");
});

test("compare the strategies on my own decisions, once there are enough", async ({ shop, pathmend }) => {
  const { page } = shop;
  await shop.open("/tuning");
  await expect(page.getByText("too few decisions")).toBeVisible();
  const names = ["oak", "elm", "ash", "fir", "yew", "bay"].flatMap((tree) =>
    ["table", "chair", "shelf", "bench", "stool", "desk"].map((item) => `${tree}-${item}`),
  );
  await pathmend.json("pages", "add", pathmend.file("more.txt", names.map((name) => `/shop/${name}`).join("\n")));
  await pathmend.json(
    "rules",
    "import",
    pathmend.file("old.csv", names.map((name) => `/store/${name}.html,/shop/${name}`).join("\n")),
  );
  await shop.open("/tuning");
  const replay = page.getByRole("region", { name: "Replay" });
  await expect(replay).toContainText(/Learned ranker in use.*precision \d+%.*Edit distance.*From 36 decisions/);
  await expect(replay.locator(".recharts-line")).toHaveCount(4);
});

test("turn on auto-approval, confirm one of its rules, and undo the rest together", async ({ shop }) => {
  const { page, button } = shop;
  await shop.open("/tuning");
  await page.getByLabel("Approve the surest").check();
  await page.getByLabel("Least score").fill("50");
  await button("Save auto-approval").click();
  await expect
    .poll(shop.rules)
    .toEqual(expect.arrayContaining(MOVED.map((path) => expect.stringMatching(`^${path} .* 302$`))));
  await shop.open("/rules");
  const row = page.getByRole("row").filter({ hasText: MOVED[0] });
  await expect(row).toContainText("automatic");
  await button("Confirm", row).click();
  await expect(row).toContainText("301");
  await button("Undo all and turn it off").click();
  await expect(page.locator("tbody tr")).toHaveCount(1);
});
