import { readFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dayOf } from "~/base/days";
import { describeImport } from "~/steps/intake/describe-import";
import { learnPages } from "~/steps/pages/learned.server";
import { ensureSite } from "~/steps/sites/sites.server";
import { line, lines, NOON, setUpIntake } from "../../support/intake";
import { lacksSharedData, sharedFile } from "../../support/shared";

const BOT = "python-requests/2.31";
const ok = (path: string, options = {}) => line(path, { status: 200, ...options });
const on = (host: string, path: string, options = {}) => line(path, { front: `${host}:443 10.0.0.1`, ...options });
const pathsOf = async (db) => (await db.read.page.findMany()).map(({ path }) => path).sort();

test.skipIf(lacksSharedData)("a real log gives its 213 misses and its pages, and again changes nothing", async () => {
  const { db, load, hits } = await setUpIntake();
  const log = readFileSync(sharedFile("data/logs/semicomplete.log"));
  const counts = () => Promise.all(["missDay", "missReferrer", "page"].map((table) => db.read[table].findMany()));
  expect(await load(log)).toMatchObject({ lines: 10_000, misses: 213, duplicates: 0, skipped: { cut_short: 1 } });
  expect(await hits()).toMatchObject({ "/files/logstash/logstash-1.3.2-monolithic.jar": 61, "/wp-login.php": 12 });
  expect(await pathsOf(db)).toEqual(expect.arrayContaining(["/projects/xdotool/", "/articles/dynamic-dns-with-dhcp/"]));
  const before = await counts();
  expect(await load(gzipSync(log))).toMatchObject({ misses: 0, duplicates: 213, pages: 0 });
  const asSet = (rows) => new Set(rows.map((row) => JSON.stringify(row)));
  expect((await counts()).map(asSet)).toEqual(before.map(asSet));
});

describe("paths", () => {
  test("spellings and tracking queries are one miss, and odd ones are kept", async () => {
    const { db, load, hits } = await setUpIntake();
    const targets = [
      "/tårta",
      "/t%C3%A5rta?token=1",
      "/t%c3%a5rta",
      "/guide/%E2",
      "/50%",
      "/page?utm_source=a",
      "/page?fbclid=b",
      "http://example.org/old",
      String.raw`/nul\x00`,
      `/${"x".repeat(2048)}`,
    ];
    expect((await load(targets.map((target) => line(target)).join(""))).skipped).toEqual({ path_too_long: 1 });
    expect(await hits()).toEqual({ "/tårta": 3, "/guide/%E2": 1, "/50%": 1, "/page": 2, "/old": 1, "/nul%00": 1 });
    const spellings = (await db.read.missSpelling.findMany()).map(({ spelling }) => spelling);
    expect(spellings.sort()).toEqual(["/t%C3%A5rta", "/t%c3%a5rta"]);
  });

  test("a site can name the query keys that matter", async () => {
    const { load, hits, configure } = await setUpIntake();
    await configure({ queryKeys: ["p"] });
    await load(line("/?p=12&utm_source=a") + line("/?fbclid=b&p=12") + line("/?p=13"));
    expect(await hits()).toEqual({ "/?p=12": 2, "/?p=13": 1 });
  });

  test("a miss has its UTC day, visitors and sources, and only a GET or HEAD confirms it", async () => {
    const { db, load } = await setUpIntake();
    const late = line("/a?utm_source=chatgpt.com", { method: "POST" }).replace("12:00:00 +0000", "23:00:00 -0800");
    await load(line("/a", { agent: "Googlebot/2.1", status: 410 }) + late);
    const day = dayOf(NOON);
    expect(
      await db.read.miss.findFirst({ include: { days: { orderBy: { day: "asc" } }, referrers: true } }),
    ).toMatchObject({
      lastConfirmedAt: NOON,
      lastSeenAt: Date.UTC(2026, 2, 11, 7),
      days: [
        { day, visitor: "search", log: 1 },
        { day: day + 1, visitor: "person", log: 1 },
      ],
      referrers: [{ day: day + 1, referrer: "https://chatgpt.com/", log: 1 }],
    });
  });
});

describe("each request counts once", () => {
  test("a rotated gzip with the same 3 lines and 2 more like them gives 5", async () => {
    const { load, hits } = await setUpIntake();
    await load(line("/a").repeat(3));
    expect(await load(gzipSync(line("/a").repeat(5)))).toMatchObject({ misses: 2, duplicates: 3 });
    expect(await hits()).toEqual({ "/a": 5 });
  });

  test("identical lines all count across batches, and are all known again", async () => {
    const { load } = await setUpIntake();
    expect(await load(line("/a").repeat(15_000))).toMatchObject({ misses: 15_000 });
    expect(await load(line("/a").repeat(25_000))).toMatchObject({ misses: 10_000, duplicates: 15_000 });
  });

  test("other servers' logs for the same period all count", async () => {
    const { load, hits } = await setUpIntake();
    await load(line("/a"));
    await load(line("/a", { front: "203.0.113.10" }));
    for (const server of ["web2", "web2"]) await load(line("/a"), { server });
    expect(await hits()).toEqual({ "/a": 3 });
  });

  test("any stretches of a log, in any order and at once, add up to the log", async () => {
    const { db, load, hits } = await setUpIntake();
    const log = lines(90, (i) => line(`/${i % 3}`, { time: NOON + Math.floor(i / 9) * 240_000 }));
    const stretch = fc.tuple(fc.nat(log.length), fc.nat(log.length)).map(([from, length]) => {
      return log.slice(log.lastIndexOf("\n", from) + 1, from + length + 200);
    });
    for (const [i, stretches] of fc
      .sample(fc.array(stretch, { minLength: 3, maxLength: 4 }), { seed: 1, numRuns: 3 })
      .entries()) {
      const site = await ensureSite(db, `${i}.example`);
      await Promise.all([...stretches, log, log].map((text) => load(line("/first") + text, { site })));
      expect(await hits("log", site.id)).toEqual({ "/first": 1, "/0": 30, "/1": 30, "/2": 30 });
    }
  });

  test("an upload that breaks off says so", async () => {
    const { load } = await setUpIntake();
    const stream = new PassThrough();
    const loading = load("", { stream, onProgress: () => stream.destroy(new Error("cable cut")) });
    stream.write(line("/a"));
    await expect(loading).rejects.toThrow(/broke off \(cable cut\)/);
  });
});

describe("hosts", () => {
  const log =
    on("www.example.com", "/a") +
    on("b.example", "/b") +
    on("c.example", "/c") +
    on("c.example", "/live", { status: 200 }).repeat(3) +
    on("203.0.113.1", "/by-address");

  test("a log is split among the sites, and unknown hosts are counted", async () => {
    const { db, site, load, hits } = await setUpIntake();
    const other = await ensureSite(db, "b.example");
    const result = await load(log, { splitAmong: [site, other] });
    expect(result).toMatchObject({
      misses: 3,
      pages: 0,
      skipped: { unknown_host: 4 },
      sites: { "example.com": 2, "b.example": 1 },
    });
    expect(describeImport(result)).toContain("No site has c.example.");
    expect([await hits(), await hits("log", other.id)]).toEqual([{ "/a": 1, "/by-address": 1 }, { "/b": 1 }]);
  });

  test("an unnamed site takes every host", async () => {
    const { load } = await setUpIntake({ host: "default" });
    expect(await load(log)).toMatchObject({ misses: 4, pages: 1, warnings: [expect.stringMatching(/several hosts/)] });
  });

  test("a log's one host is taken for the site's, unless another site has it", async () => {
    const { db, load, hits } = await setUpIntake();
    await ensureSite(db, "b.example");
    expect((await load(on("localhost", "/a"))).warnings).toEqual([expect.stringMatching(/localhost.*example\.com/)]);
    expect((await load(on("b.example", "/b"))).skipped).toEqual({ other_site: 1 });
    expect(await hits()).toEqual({ "/a": 1 });
  });

  test("a host named like a property of every object is a host like any other", async () => {
    const { load } = await setUpIntake();
    expect((await load(on("constructor", "/a") + on("example.com", "/b"))).hosts).toEqual({
      constructor: 1,
      "example.com": 1,
    });
  });
});

test("redirects and 410s count once as hits on the published rules that they match", async () => {
  const { db, load, hits, publish } = await setUpIntake();
  await publish([
    { source: "/docs/*", target: "/guides/*", status: 301 },
    { source: "/gone", target: null, status: 410 },
  ]);
  const log =
    line("/docs/a?x=1", { status: 301 }).repeat(2) +
    line("/gone", { status: 410 }) +
    line("/no-rule", { status: 302 }) +
    line("/docs/b");
  expect(await load(log)).toMatchObject({ ruleHits: 3, misses: 2 });
  expect(await load(log)).toMatchObject({ ruleHits: 0, misses: 0 });
  const days = await db.read.ruleDay.findMany({ orderBy: { source: "asc" } });
  expect(days).toMatchObject([
    { source: "/docs/*", log: 2 },
    { source: "/gone", log: 1 },
  ]);
  expect(await hits()).toEqual({ "/docs/b": 1 });
});

describe("pages", () => {
  test("are learned from successful GET and HEAD requests, and later logs add their hits", async () => {
    const { db, load } = await setUpIntake();
    const first =
      ok("/a?x=1") +
      ok("/a", { status: 304 }) +
      ok("/b", { method: "HEAD", agent: BOT }) +
      ok("/form", { method: "POST" }) +
      ok("/moved", { status: 301 }) +
      ok("/blog/:slug") +
      ok("/wp-login.php");
    for (const log of [first, first, ok("/a", { time: NOON + 5000 })]) await load(log);
    expect(await db.read.page.findMany({ orderBy: { path: "asc" } })).toMatchObject([
      { path: "/a", hits: 3, lastOkAt: NOON + 5000 },
      { path: "/b", hits: 1 },
    ]);
  });

  test("a site that answers 200 to everything does not fill the list", async () => {
    const { db, load } = await setUpIntake();
    const scan = lines(300, (i) => ok(`/guess-${i}`, { agent: BOT })) + ok("/.env") + ok("/wp-admin/", { agent: BOT });
    await load(scan + ok("/about", { agent: BOT }) + ok("/about"));
    expect(await pathsOf(db)).toEqual([]);
  });

  test("where only some scans are answered, a page needs a visit from a person", async () => {
    const { db, load } = await setUpIntake();
    const scan = line("/.git/config") + ok("/guess", { agent: BOT }) + ok("/admin/") + ok("/wp-admin/");
    await load(scan + ok("/about"));
    expect(await pathsOf(db)).toEqual(["/about"]);
  });

  test("the least visited go at the limit, and listed pages stay", async () => {
    const { db, site } = await setUpIntake();
    await db.write((tx) => tx.page.create({ data: { siteId: site.id, path: "/listed", isListed: true } }));
    const pages = [3, 1, 2].map((hits) => ({ path: `/${hits}`, hits, firstAt: NOON, lastAt: NOON }));
    expect(await db.write((tx) => learnPages(tx, site.id, 1, pages, 2))).toBe(2);
    expect(await pathsOf(db)).toEqual(["/2", "/3", "/listed"]);
  });

  test("a miss that answers again is live", async () => {
    const { db, load } = await setUpIntake();
    await load(
      line("/back") + ok("/back", { time: NOON + 3_600_000 }) + ok("/left") + line("/left", { time: NOON + 1000 }),
    );
    const misses = await db.read.miss.findMany({ orderBy: { path: "asc" } });
    expect(misses).toMatchObject([
      { path: "/back", isLive: true },
      { path: "/left", isLive: false },
    ]);
  });
});

describe("the command", () => {
  test("reads files and standard input, and goes on past a bad file", async () => {
    const { pathmend, hits } = await setUpIntake();
    const files = [pathmend.file("a.log", gzipSync(line("/a"))), pathmend.file("notes.txt", "hello\n"), "-"];
    const { code, stdout, stderr } = await pathmend.run(["import", ...files, "--json"], line("/a") + line("/b"));
    expect([code, JSON.parse(stdout)]).toMatchObject([1, { lines: 3, misses: 2, duplicates: 1, skipped: {} }]);
    expect(stderr).toMatch(/notes\.txt: The file has no readable line/);
    expect(await hits()).toEqual({ "/a": 1, "/b": 1 });
  });

  test("among several sites needs --site only for a log with no hosts", async () => {
    const { db, pathmend } = await setUpIntake();
    await ensureSite(db, "b.example");
    expect((await pathmend.run(["import", "-"], line("/a"))).stderr).toMatch(/Name one with --site/);
    expect((await pathmend.run(["import", "-"], on("b.example", "/a"))).stdout).toMatch(/stored 1 missing request\./);
    expect(await pathmend.run(["import", "nowhere.log"])).toMatchObject({
      code: 1,
      stderr: "pathmend: nowhere.log does not exist.\n",
    });
  });
});
