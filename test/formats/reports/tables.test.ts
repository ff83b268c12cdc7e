import fc from "fast-check";
import { expect, test } from "vitest";
import { isUserError } from "~/base/errors";
import { toXlsx } from "~/formats/files/write-xlsx";
import { readPageList } from "~/formats/pages/page-list";
import { readSitemapXml } from "~/formats/pages/sitemaps/xml";
import { read, setUpIntake } from "../../support/intake";

const hitsOf = async (content, options = {}) =>
  Object.fromEntries((await read(content, options)).sightings.map(({ target, hits }) => [target, hits]));

test.each([
  ["name,visitors,pageviews\n/a,3,12\n", { "/a": 12 }],
  ['Seitenpfad;Aufrufe\n/a;1.234\n/b;"2 000"\n/c;7,00\n/d;0\n', { "/a": 1234, "/b": 2000, "/c": 7 }],
  ['URL,Hits\n/a,"1,234"\n/b,1.2E+03\n/c,\n/d,many\n', { "/a": 1234, "/b": 1200, "/c": 1 }],
  ["Page title,Page path,Views\nPage not found,/a,4\nPricing,/pricing,900\n,,904\n", { "/a": 4 }],
  ["Full page URL,Views\nexample.com/a,4\n", { "https://example.com/a": 4 }],
  ["     12 /a\n      3 /b,c\n", { "/a": 12, "/b,c": 3 }],
  ["URI,Hits\nold-page,3\n", { "/old-page": 3 }],
  ["/a,404\n/b,200\n", { "/a": 1 }],
  ["/a,412,300\n/b,37,31\n", { "/a": 1, "/b": 1 }],
  ["/a,b\n/map/@1.5,2.5\n/c\n", { "/a,b": 1, "/map/@1.5,2.5": 1, "/c": 1 }],
  ["URL,Status\n/a,Not found (404)\n/b,OK\n/c,5xx\n", { "/a": 1 }],
  ["URL,Status\n/a,open\n/b,to do\n", { "/a": 1, "/b": 1 }],
  ["URL,Código de estado\n/a,404\n/b,301\n", { "/a": 1 }],
  [
    "Source URL,Source HTTP status code,Target URL,Target HTTP status code\n/live,200,/a,404\n/live,200,/b,200\n",
    { "/a": 1 },
  ],
  [
    'time,request,status\n2026-03-10 12:00:00,"GET /a HTTP/1.1",404\n2026-03-10 12:00:00,"GET /b HTTP/1.1",200\n',
    { "/a": 1 },
  ],
  ["date,source,ip,status\n2026-03-10,/a,,404\n2026-03-10,/b,,200\n", { "/a": 1 }],
])("%j gives %j", async (text, hits) => expect(await hitsOf(text)).toEqual(hits));

test.each([
  "20260314",
  "2026/03/14",
  "2026年3月14日",
  "14. März 2026",
  "14 de marzo de 2026",
  '"Saturday, March 14th, 2026"',
])("the date %s is read", async (date) =>
  expect((await read(`URL,Date\n/a,${date}\n`)).sightings).toMatchObject([{ time: Date.UTC(2026, 2, 14) }]),
);

test("unclear columns are asked for, and can be chosen", async () => {
  const text = "Page,Href,N\n/live,/a,7\n";
  await expect(read(text)).rejects.toMatchObject({
    code: "columns_needed",
    message: expect.stringMatching(/Page, Href/),
  });
  expect(await hitsOf(text, { columns: { url: "href", hits: "3" } })).toEqual({ "/a": 7 });
  await expect(read(text, { columns: { url: "4" } })).rejects.toThrow(/no column "4"/);
  expect((await read("URL,N\n/a,7\n")).warnings).toEqual([expect.stringMatching(/numbers in N were not read/)]);
});

test("a file of another kind is refused, naming the command, even as a workbook", async () => {
  const rules = Buffer.from(
    toXlsx([
      ["Old URL", "New URL"],
      ["/a", "/b"],
    ]),
  );
  await expect(read(rules)).rejects.toThrow(/pathmend rules import/);
  await expect(read("URL,Last crawled,Redirect to\n/a,2026-03-10,/b\n")).rejects.toThrow(/pathmend rules import/);
  await expect(read("# Site\n\n- [A](/a)\n")).rejects.toThrow(/pathmend pages add/);
  await expect(read('{"path":"/a","title":"A"}\n')).rejects.toThrow(/pathmend pages add/);
  expect(() => readPageList(rules)).toThrow(/pathmend rules import/);
  for (const text of [
    "URL,Zuletzt gecrawlt\n/a,2026-03-10\n",
    "URL,HTTP code\n/a,404\n",
    '- [x] "GET /a HTTP/1.1" 200 1\n',
  ]) {
    expect(() => readPageList(text)).toThrow(/"pathmend import"/);
  }
});

test("a row's hits count once, and a later export adds only what it has more", async () => {
  const { load, hits } = await setUpIntake();
  expect(await load("URL,Hits\n/a,5000000\n/b,1\n")).toMatchObject({ misses: 5_000_001 });
  expect(await load("URL;Hits\n/a;5000030\n/b;1\n")).toMatchObject({ misses: 30, duplicates: 5_000_001 });
  expect(await load("URL,Hits\n/a,12\n")).toMatchObject({ misses: 0, duplicates: 12 });
  expect(await hits("report")).toEqual({ "/a": 5_000_030, "/b": 1 });
});

test("a crawler's export gives its live pages with their content", () => {
  const rows = [
    [
      "Address",
      "Status Code",
      "Title 1",
      "H1-1",
      "H1-1 Length",
      "H2-1",
      "Meta Description 1",
      "Canonical Link Element 1",
    ],
    ["https://e.com/a", 200, "A", "One", 3, "Two", "About A", "https://e.com/a"],
    ["https://e.com/b", 200, "", "", 0, "", "", "https://e.com/a"],
    ["https://e.com/c", 404, "Not found"],
  ];
  for (const file of [toXlsx(rows), rows.map((row) => row.join(";")).join("\r\n")]) {
    expect(readPageList(file).pages).toEqual([
      { path: "https://e.com/a", title: "A", headings: ["One", "Two"], text: "About A" },
      { path: "https://e.com/b", canonical: "/a" },
    ]);
  }
});

test("a report reads the same in any separator, encoding, line end and container", async () => {
  const row = fc.tuple(
    fc.stringMatching(/^\/[a-c]{1,3}[,;]?[a-cé]$/),
    fc.constantFrom(404, 410, 200),
    fc.integer({ min: 1, max: 5000 }),
  );
  const form = fc.record({
    separator: fc.constantFrom(",", ";", "\t", "|"),
    end: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf8", "utf16le", "latin1"),
    top: fc.constantFrom([], ["Report, March"], ["# ---", "# a; b", ""]),
  });
  const check = fc.asyncProperty(
    fc.array(row, { minLength: 1 }),
    form,
    async (data, { separator, end, encoding, top }) => {
      const rows = [["URL", "Status", "Hits"], ...data];
      const lines = rows.map((cells) =>
        cells.map((cell) => (String(cell).includes(separator) ? `"${cell}"` : cell)).join(separator),
      );
      const expected = data.filter(([, status]) => status !== 200).map(([target, , hits]) => ({ target, hits }));
      for (const bytes of [Buffer.from([...top, ...lines].join(end), encoding), Buffer.from(toXlsx(rows))]) {
        expect((await read(bytes)).sightings).toMatchObject(expected);
      }
    },
  );
  await fc.assert(check, { seed: 1, numRuns: 60 });
});

test("any damage to a table, workbook, list or feed gives a result or a named error", async () => {
  const files = [
    toXlsx([
      ["URL", "Hits"],
      ["/a", 2],
    ]),
    'URL,Date,Hits\n"/a,b",1/2/2026,3\n/c,13/2/2026,4\n',
    "# Site\n- [A](/a): b\n- [C](https://e.com/c)\n",
    '<feed xml:base="https://e.com/"><entry><title>A</title><link href="a"/></entry></feed>',
  ].map((file) => Buffer.from(file));
  const readers = [read, readPageList, (bytes) => readSitemapXml(bytes.toString())];
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(5000)), fc.nat(255)), { maxLength: 4 });
  const check = fc.asyncProperty(fc.constantFrom(...files), changes, async (file, edits) => {
    const bytes = Buffer.from(file);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    for (const reader of readers) {
      const result = await (async () => reader(bytes))().catch((error) => error);
      expect(!(result instanceof Error) || isUserError(result), result.stack).toBe(true);
    }
  });
  await fc.assert(check, { seed: 1, numRuns: 200 });
});
