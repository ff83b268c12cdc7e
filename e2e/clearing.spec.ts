import { readFileSync } from "node:fs";
import { createMatcher } from "../client/src/matcher";
import { SAMPLE_HOST, SAMPLE_MISSES } from "../app/server/sample/misses";
import { dashboard, expect, test as base } from "./support/editor";

const MEANT = new Map(SAMPLE_MISSES.map(({ path, meant }) => [path, meant]));
const hitsOf = (misses) => misses.reduce((sum, { hits }) => sum + hits, 0);

/** `sample` is an editor in the sample shop's queue, once it is ranked. */
const test = base.extend({
  sample: async ({ editor: { page, url }, pathmend }, use) => {
    await page.getByRole("button", { name: "Try the sample" }).click();
    await expect(page.getByText(/confident fixes cover/)).toBeVisible();
    const sample = dashboard(page, url, SAMPLE_HOST);
    const settled = async () => {
      await expect(page.getByRole("main")).toHaveAttribute("aria-busy", "false");
      await expect(page.getByText(/updating suggestions|Looking for more/)).toBeHidden();
    };
    await sample.open("/queue");
    await settled();
    const rules = () => pathmend.json("rules", "list", "--site", SAMPLE_HOST);
    await use({ ...sample, settled, rules, cards: page.getByRole("article") });
  },
});

test("settle 90% of the sample's lost visits in 25 actions, with no wrong redirect", async ({ sample }) => {
  const { page, cards, settled, rules } = sample;
  await expect(page.getByText(/, 200 paths,/)).toBeVisible();
  let actions = 0;
  const click = async (control) => (actions++, await control.click(), settled());
  const press = async (key) => (actions++, await page.keyboard.press(key), settled());
  async function outcome() {
    const matcher = createMatcher(await rules());
    const answered = SAMPLE_MISSES.filter(({ path }) => matcher.match(path));
    const wrong = answered.filter(({ path, meant }) => matcher.match(path).location !== meant);
    return { share: hitsOf(answered) / hitsOf(SAMPLE_MISSES), wrong };
  }

  await click(page.getByRole("link", { name: /^Review \d+ confident/ }));
  await click(page.getByRole("button", { name: /^Approve \d+ patterns and \d+ redirects$/ }));
  await click(page.getByRole("link", { name: "Queue", exact: true }));
  await expect(cards.first()).toBeVisible();
  // The editor knows the shop, reads the current card, and presses one key. A card that needs a search is passed over.
  const current = page.locator("article.current");
  while (actions < 25 && (await outcome()).share < 0.9) {
    const rows = await current
      .locator(".miss")
      .evaluateAll((all) =>
        all.map((row) => [row.querySelector("code").textContent, row.querySelector("p:has(a.open) code")?.textContent]),
      );
    const isGone = rows.every(([path]) => MEANT.get(path) === null);
    const offer = current.getByRole("button", { name: "Mark the folder gone" });
    if (isGone) await ((await offer.count()) > 0 ? click(offer) : press("g"));
    else await press(rows.every(([path, target]) => MEANT.get(path) === target) ? "a" : "j");
  }
  const { share, wrong } = await outcome();
  console.log(`${actions} actions settled ${(share * 100).toFixed(1)}% of the lost visits.`);
  expect(wrong).toEqual([]);
  expect(share).toBeGreaterThanOrEqual(0.9);
});

test("read a card at a glance: both pages, what they share, how it is known, and a link", async ({ sample }) => {
  const card = await sample.find("/pages/delivery");
  await expect(card).toContainText("Known by: visitors · a page of the old site");
  await expect(card.getByRole("group", { name: "Former page" })).toContainText(/Delivery.*Parcels leave us/);
  const suggested = card.getByRole("group", { name: "Suggested page" });
  await expect(suggested).toContainText("Shipping");
  await expect(suggested.locator("mark")).toContainText("Parcels leave us on the next working day");
  await expect(card.getByRole("link", { name: "Open /guides/shipping" })).toHaveAttribute(
    "href",
    "https://sample.example/guides/shipping",
  );
  await card.getByRole("button", { name: "Other target" }).click();
  await card.getByRole("combobox").fill("bergamot");
  await expect(card.getByRole("option")).toHaveText(["/shop/earl-greyEarl Grey"]);
});

test("one button settles a whole cluster, and one rule a folder that is gone", async ({ sample }) => {
  const { page, cards, toast, rules } = sample;
  await sample.open("/queue?q=/product/");
  await cards.getByRole("button", { name: "Approve 26", exact: true }).click();
  await expect(toast).toContainText("Approved 26 redirects");

  await sample.open("/queue?q=/jobs/");
  await expect(cards).toHaveCount(1);
  await expect(cards).toContainText(/\/jobs\/\* → Gone \(410\).*Settles 40 paths.*hides no live page/);
  await cards.getByRole("button", { name: "Mark the folder gone" }).click();
  await expect(page.getByText("Nothing matches")).toBeVisible();
  expect(await rules()).toContainEqual(expect.objectContaining({ source: "/jobs/*", status: 410 }));
});

test("select by checkbox, by range, or all that match, and undo each in one step", async ({ sample }) => {
  const { page, cards, toast, rules, settled } = sample;
  const bar = page.getByRole("region", { name: "Selection" });
  async function undo() {
    await page.keyboard.press("u");
    await expect(toast).toContainText("Undid");
    await settled();
    expect(await rules()).toEqual([]);
  }
  await sample.open("/queue?q=/item/");
  const box = (place) => cards.nth(place).getByRole("checkbox", { name: /^Select/ });
  await box(0).check();
  await box(3).click({ modifiers: ["Shift"] });
  await box(6).check();
  await bar.getByRole("button", { name: "Send to one page" }).click();
  await bar.getByRole("combobox").fill("/shop");
  await bar.getByRole("button", { name: "Redirect" }).click();
  await expect(toast).toContainText("Approved 5 redirects");
  expect((await rules()).map(({ target }) => target)).toEqual(Array(5).fill("/shop"));
  await undo();

  await sample.open("/queue");
  for (const [name, said] of [
    ["Gone (410)", "Marked 200 paths gone"],
    ["Ignore", "Ignored 200 paths"],
    [/^Approve \d+ confident$/, /Approved 1\d\d redirects/],
  ]) {
    await bar.getByRole("button", { name: "Select all 200 that match" }).click();
    await bar.getByRole("button", { name }).click();
    await expect(toast).toContainText(said);
    await undo();
  }
});

test("ten quick presses settle ten cards before the server answers, and a failure puts its card back", async ({
  sample,
}) => {
  const { page, cards, toast, rules, settled } = sample;
  await sample.open("/queue?q=/item/");
  const paths = await cards.evaluateAll((all) => all.map((card) => card.getAttribute("aria-label")));
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/change", async (route) => {
    await held;
    await (route.request().postData().includes(paths[2]) ? route.abort() : route.continue());
  });
  for (let press = 0; press < 10; press++) await page.keyboard.press("g");
  await expect(cards).toHaveCount(2);
  await expect(toast).toContainText("Saving 10 changes");
  release();
  await settled();
  await expect(toast).toContainText(`${paths[2]} is back in the queue. The server did not answer.`);
  await expect(cards).toHaveCount(3);
  expect((await rules()).map(({ source }) => source).sort()).toEqual(paths.slice(0, 10).toSpliced(2, 1).sort());
});

test("be told when approving has made more fixes confident", async ({ sample, pathmend }) => {
  const { page, toast, settled } = sample;
  const scores = async () =>
    new Map(
      (await pathmend.json("report", "--site", SAMPLE_HOST)).map(({ path, suggestions }) => [
        path,
        suggestions[0]?.score ?? 0,
      ]),
    );
  async function approveAll() {
    await sample.open("/queue/confident");
    await page.getByRole("button", { name: /^Approve/ }).click();
    await expect(toast).toContainText("Approved");
  }
  // A first round shows which miss gains most, and its threshold is then put between its two scores.
  const before = await scores();
  await approveAll();
  const [[source, after]] = [...(await scores())].sort((a, b) => b[1] - before.get(b[0]) - (a[1] - before.get(a[0])));
  await page.keyboard.press("u");
  await expect(toast).toContainText("Undid");
  const override = { type: "threshold", source, target: null, threshold: (before.get(source) + after) / 2 };
  await page.request.post(`${sample.url}/sites/${SAMPLE_HOST}/change`, {
    headers: { origin: sample.url },
    data: { intent: "add-override", override },
  });
  await scores();

  await approveAll();
  await settled();
  await expect(page.getByText(/Pathmend learned from what you approved: \d+ more fix/)).toBeVisible();
  await expect(page.getByLabel(`Include ${source}`)).toBeChecked();
});

test("save the queue as a sheet, and send it back with decisions", async ({ sample }) => {
  const { page, rules } = sample;
  await sample.open("/queue?q=/help/");
  await page.getByText("Sheet", { exact: true }).click();
  const save = async (name) =>
    (await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name }).click()]))[0];
  expect((await save("Save for Excel")).suggestedFilename()).toBe("sample.example-queue.xlsx");
  const sheet = readFileSync(await (await save("Save as CSV")).path(), "utf8");
  const buffer = Buffer.from(sheet.replace("/guides/returns,,", "/guides/returns,approve,"));
  await page.getByRole("link", { name: "Send the edited sheet back" }).click();
  await page.locator("input[type=file]").setInputFiles({ name: "queue.csv", mimeType: "text/csv", buffer });
  await expect(page.getByText(/Approved \/help\/returns → \/guides\/returns.*5 rows have no decision/)).toBeVisible();
  expect(await rules()).toHaveLength(1);
});

test("before any decision, see what each threshold would approve, and what lies at its edge", async ({ sample }) => {
  const { page } = sample;
  await sample.open("/tuning");
  const card = page.getByRole("region", { name: "Threshold" });
  await expect(card.getByRole("img", { name: "Open misses by score" })).toBeVisible();
  const [count] = /\d+(?= misses)/.exec(
    await card
      .getByRole("row", { name: /Try 50%/ })
      .locator("td")
      .nth(1)
      .textContent(),
  );
  await card.getByRole("button", { name: "Try 50%" }).click();
  await expect(card.getByRole("status")).toContainText(`At 50%, ${count} open misses are confident`);
  await expect(card.getByRole("list", { name: "Only just confident" }).getByRole("listitem")).toHaveCount(3);
  await expect(card.getByRole("list", { name: "Only just short" }).getByRole("listitem").first()).toContainText(
    /^[1-4]\d%/,
  );
});
