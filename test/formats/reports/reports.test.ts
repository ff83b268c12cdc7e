import { zipSync } from "fflate";
import { expect, onTestFinished, test, vi } from "vitest";
import { DAY_MS } from "~/base/days";
import { BROWSER, read, setUpIntake } from "../../support/intake";

const SEARCH_CONSOLE = 'URL,Last crawled\nhttps://example.com/old,2026-03-10\n"https://example.com/a,b",1970-01-01\n';
const REDIRECTION = `date,source,ip,referrer,useragent\n${`"2026-03-14 12:00:05",/old,203.0.113.9,https://news.example/?id=1,"${BROWSER}"\n`.repeat(2)}`;
const zip = (files) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]))));
const OLD = { target: "https://example.com/old", host: "example.com" };
const CRAWLED = [
  { ...OLD, time: Date.UTC(2026, 2, 10), visitor: "search" },
  { target: "https://example.com/a,b", time: null },
];

test.each([
  ["Search Console", SEARCH_CONSOLE, CRAWLED, {}],
  ["Search Console", zip({ "Chart.csv": "Date,Affected pages\n", "Table.csv": SEARCH_CONSOLE }), CRAWLED, {}],
  [
    "Search Console",
    Buffer.from(
      "\uFEFFNot found (404);\r\n;\r\nurl;LAST CRAWLED\r\nhttps://example.com/old;10.03.2026\r\nhttps://example.com/a,b;\r\n",
      "utf16le",
    ),
    CRAWLED,
    {},
  ],
  [
    "Redirection 404 log",
    REDIRECTION,
    Array(2).fill({
      target: "/old",
      time: Date.UTC(2026, 2, 14, 12, 0, 5),
      visitor: "person",
      referrer: "https://news.example/",
    }),
    {},
  ],
  [
    "Screaming Frog",
    '"Response Codes"\n"Address","Content Type","Status Code","Status"\n"https://example.com/old","text/html","404","Not Found"\n"https://example.com/","text/html","200","OK"\n',
    [OLD],
    { not_missing: 1 },
  ],
  [
    "Screaming Frog inlinks",
    "Type,Source,Destination,Anchor,Status Code\nHyperlink,https://example.com/blog,https://example.com/old,Old,404\nHyperlink,https://example.com/blog,https://other.example/x,X,404\n",
    [{ ...OLD, referrer: "https://example.com/blog" }],
    { external_link: 1 },
  ],
  [
    "Screaming Frog inlinks",
    "Source,Destination,Status Code\nhttps://example.com/blog,https://example.com/old,404\n",
    [OLD],
    {},
  ],
  ["Redirection 404 log", "date,source,ip,referrer\n2026-03-14,/old,203.0.113.9,\n", [{ target: "/old" }], {}],
  ["Search Console", "URL,Zuletzt gecrawlt\nhttps://example.com/old,2026-03-10\n", [OLD], {}],
  [
    "list of URLs",
    "Broken pages\n\n/a,b\n# a note\n  https://example.com/old \nnot a path\n",
    [{ target: "/a,b" }, OLD],
    { bad_request: 1 },
  ],
  ["list of URLs", "URL\n/a,b\n/c,d\n", [{ target: "/a,b" }, { target: "/c,d" }], {}],
])("%s (%#) is detected and read", async (format, content, sightings, skipped) => {
  const found = await read(content);
  expect(found).toMatchObject({ channel: "report", format, sightings });
  expect(found.skipped).toEqual(skipped);
});

test.each(["14/03/2026 15:30", "3/14/26 3:30 PM", "14-Mar-2026 15:30:00", '"Mar 14, 2026 15:30"', "46095.6458333"])(
  "the date %s is read",
  async (date) => {
    const { sightings } = await read(`URL,Last crawled\n/old,${date}\n`);
    expect(sightings).toMatchObject([{ time: Date.UTC(2026, 2, 14, 15, 30) }]);
  },
);

test.each([
  ["URL,Last crawled\n/old,01/02/2026\n", /Line 2: "01\/02\/2026" may have the day or the month first/],
  [Buffer.from("/a\n/\xf6\xe5\xed\xfb\n", "latin1"), /Line 2 is not UTF-8.*Windows-1251/],
  ["source,referrer\nold,https://a.example/\n", /no readable row/],
  ["URL,Last crawled\nold,2026-03-10\n", /no readable row/],
])("an unclear report (%#) is refused with the cause", (content, message) =>
  expect(read(content)).rejects.toThrow(message),
);

test("a report counts once, even on another day, and apart from the logs", async () => {
  const { db, load, hits } = await setUpIntake();
  const reports = [SEARCH_CONSOLE, REDIRECTION, "/listed\n"];
  for (const report of reports) await load(report);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3 * DAY_MS });
  onTestFinished(() => void vi.useRealTimers());
  for (const report of reports) expect((await load(report)).misses).toBe(0);
  expect(await hits("report")).toEqual({ "/old": 3, "/a,b": 1, "/listed": 1 });
  expect(await db.read.miss.count({ where: { lastConfirmedAt: { gt: 0 } } })).toBe(0);
});
