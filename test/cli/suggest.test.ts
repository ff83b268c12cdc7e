import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { newInstance } from "../support/instance";

const pathmend = newInstance();
afterAll(pathmend.remove);

const pages = pathmend.file(
  "pages.txt",
  "/dashboard\n/t%C3%A5rta/\n/price list (old).pdf\n/guides/zones\n/manual/zones\n",
);

async function suggest(input, ...args) {
  const { code, stdout, stderr } = await pathmend.run(["suggest", "--json", ...args], input);
  expect(code, stderr).toBe(0);
  return stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

test("answers each line in order, with targets spelled as in the pages file", async () => {
  const lines = [
    "/dashbord",
    "",
    "https://example.org/tarta?utm_source=x",
    "price%20list.pdf",
    "/dashbord",
    `/${"a".repeat(3000)}`,
  ];
  const answers = await suggest(`\uFEFF${lines.join("\r\n")}`, "--pages", pages);
  expect(answers.map(({ path }) => path)).toEqual(lines);
  expect(answers.map(({ suggestions }) => suggestions[0]?.target)).toEqual([
    "/dashboard",
    undefined,
    "/t%C3%A5rta/",
    "/price list (old).pdf",
    "/dashboard",
    undefined,
  ]);
  expect(answers[0]).toMatchObject({
    verdict: "confident",
    suggestions: expect.arrayContaining([
      { target: "/dashboard", score: expect.any(Number), reason: expect.any(String) },
    ]),
  });
  expect(await suggest("", "--pages", pages)).toEqual([]);
});

test("takes a gzipped sitemap, and learns from a rule file with full URLs", async () => {
  const urls = ["guides", "manual"].flatMap((folder) =>
    ["zones", "queues"].map((name) => `<url><loc>https://example.org/${folder}/${name}</loc></url>`),
  );
  const sitemap = pathmend.file("sitemap", gzipSync(`<urlset>${urls.join("")}</urlset>`));
  const rules = pathmend.file(
    "rules.csv",
    "From;To\nhttps://example.org/docs/queues;https://example.org/manual/queues\n",
  );
  const [{ suggestions }] = await suggest("/docs/zones\n", "--pages", sitemap, "--rules", rules);
  expect(suggestions[0]).toMatchObject({
    target: "/manual/zones",
    reason: expect.stringContaining("like 1 approved redirect"),
  });
});

test("compares the former pages' content, and keeps a query that names a file", async () => {
  const text = "Orders leave our warehouse within two working days, and the courier sends a tracking number by text.";
  const lines = (...items) => items.map((item) => JSON.stringify(item)).join("\n");
  const live = pathmend.file(
    "live.jsonl",
    lines({ path: "/shipping", title: "Shipping", text }, { path: "/water-report" }),
  );
  const former = pathmend.file("former.jsonl", lines({ path: "/p17", title: "Delivery", text }));
  const input = "/p17\n/get?src=https://example.org/files/water-report.pdf\n";
  const answers = await suggest(input, "--pages", live, "--former", former);
  expect(answers.map(({ suggestions }) => suggestions[0])).toMatchObject([
    { target: "/shipping", title: "Shipping", reason: expect.stringContaining('was titled "Delivery"') },
    { target: "/water-report" },
  ]);
});

test("prints a table without --json, and obeys --threshold", async () => {
  const { stdout } = await pathmend.run(["suggest", "--pages", pages, "--threshold", "1"], "/dashbrd\n/unknown\n");
  expect(stdout).toMatch(/^\/dashbrd\tweak\t\/dashboard\t\d+%\t.+\n\/unknown\tnone\n$/);
});

test.each([
  [["--pages", "nowhere.txt"], "nowhere.txt does not exist"],
  [["--pages", pathmend.file("empty.txt", "")], "No page was found"],
  [["--pages", "-"], "need a file"],
  [["--pages", pages, "--threshold", "95"], "from 0 to 1"],
  [[], "--pages"],
])("bad input is named (%#)", async (args, message) => {
  expect(await pathmend.run(["suggest", ...args], "/a\n")).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
