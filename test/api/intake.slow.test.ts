import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { createToken } from "~/steps/access/tokens.server";
import { ensureSite } from "~/steps/sites/sites.server";
import { BROWSER, line, NOON, PATIENTLY, setUpIntake } from "../support/intake";

const ORIGIN = { Origin: "https://www.example.com:8443" };
const RULE = { source: "/docs/*", target: "/guides/*", status: 301 };
const refusal = async (answer) => {
  const response = await answer;
  return [response.status, (await response.json()).error.code];
};

describe("the beacon", () => {
  test("counts misses, clicks and rule hits from the site's own pages", async () => {
    const { db, serve, hits, publish } = await setUpIntake();
    await publish([RULE]);
    const { post, url } = await serve();
    const first = await post(
      "beacon",
      { url: "https://example.com/t%C3%A5rta?s=1", referrer: "https://a.example/?q=2" },
      ORIGIN,
    );
    expect([first.status, first.headers.get("access-control-allow-origin")]).toEqual([204, ORIGIN.Origin]);
    await post("beacon", { url: "/tårta", referrer: null }, { "Content-Type": "application/json", Origin: "null" });
    await post("beacon", { url: "/never-missed", clicked: "/cake" });
    await post("beacon", { url: "/docs/a", rule: "/made-up" });
    await post("beacon", { url: "/docs/a", rule: RULE.source });
    await post("beacon", { url: "/tårta", clicked: "/cake" });

    await expect.poll(() => db.read.missClick.findMany(), PATIENTLY).toMatchObject([{ target: "/cake", clicks: 1 }]);
    expect(await hits("beacon")).toEqual({ "/tårta": 2 });
    expect(await db.read.miss.findFirst({ include: { referrers: true } })).toMatchObject({
      lastConfirmedAt: 0,
      referrers: [{ referrer: "https://a.example/", beacon: 1 }],
    });
    expect(await db.read.ruleDay.findMany()).toMatchObject([{ source: RULE.source, beacon: 1 }]);
    expect(await db.read.intakeChannel.findMany()).toMatchObject([{ channel: "beacon" }]);

    const preflight = await fetch(`${url}/api/sites/example.com/beacon`, { method: "OPTIONS", headers: ORIGIN });
    expect([preflight.status, preflight.headers.get("access-control-allow-headers")]).toEqual([204, "Content-Type"]);
  });

  test("refuses other origins and bad bodies, and counts each reason", async () => {
    const { db, site, serve } = await setUpIntake();
    const { post, url } = await serve();
    expect(await refusal(post("beacon", { url: "/a" }, { Origin: "https://example.com.evil.example" }))).toEqual([
      403,
      "wrong_origin",
    ]);
    expect(await refusal(post("beacon", { url: "https://evil.example/a" }))).toEqual([403, "wrong_origin"]);
    for (const body of ["{", "null", { url: 1 }, { url: "javascript:alert(1)" }]) {
      expect(await refusal(post("beacon", body))).toEqual([400, "invalid_input"]);
    }
    expect(await refusal(post("beacon", { url: `/${"a".repeat(2048)}` }))).toEqual([413, "path_too_long"]);
    expect(await refusal(post("beacon", { url: "/a", referrer: "a".repeat(70_000) }))).toEqual([413, "too_large"]);
    await post("beacon", { url: "/a" });

    const headers = { Authorization: `Bearer ${await createToken(db, site.id, "read")}` };
    const metrics = await (await fetch(`${url}/metrics`, { headers })).text();
    expect(metrics).toContain('pathmend_events_accepted_total{channel="beacon"} 1');
    for (const [reason, count] of Object.entries({ wrong_origin: 2, invalid: 4, path_too_long: 1, too_large: 1 })) {
      expect(metrics).toContain(`pathmend_events_dropped_total{channel="beacon",reason="${reason}"} ${count}`);
    }
  });

  test("an unnamed site takes any origin", async () => {
    const { post } = await (await setUpIntake({ host: "default" })).serve();
    expect((await post("beacon", { url: "https://any.example/a" }, { Origin: "https://any.example" })).status).toBe(
      204,
    );
  });

  test.each([
    ["a trusted proxy's clients each have a rate, within the site's", "loopback", [204, 204, 429, 204, 429]],
    ["an untrusted X-Forwarded-For buys nothing", "", [204, 204, 429, 429, 429]],
  ])("%s", async (_, proxies, statuses) => {
    const variables = { PATHMEND_CLIENT_RATE: "2", PATHMEND_SITE_RATE: "3", PATHMEND_TRUSTED_PROXIES: proxies };
    const { post } = await (await setUpIntake({ variables })).serve();
    const answers = [];
    for (const client of ["2001:db8::1", "2001:db8::2", "2001:db8::3", "203.0.113.1", "203.0.113.2"]) {
      answers.push(await post("beacon", { url: "/a" }, { "X-Forwarded-For": client }));
    }
    expect(answers.map(({ status }) => status)).toEqual(statuses);
    expect(Number(answers.at(-1).headers.get("retry-after"))).toBeGreaterThan(0);
    expect((await post("events", { events: [{ url: "/a" }] })).status).toBe(200);
  });
});

describe("events", () => {
  test("are stored before the answer, and a repeated id counts once", async () => {
    const { db, serve, hits, publish } = await setUpIntake();
    await publish([RULE]);
    const { post } = await serve();
    const events = [
      { id: "1", url: "/a?utm_source=x", time: new Date(NOON).toISOString(), userAgent: BROWSER },
      { id: "1", url: "/a" },
      { id: "nul\0\ud800", url: "//b", time: NOON + 1000, method: "POST", userAgent: "curl/8" },
      { id: 3, url: "/docs/a", rule: RULE.source },
      { url: "/no-id", time: "2150-01-01T00:00:00Z" },
      { url: "nonsense" },
      { url: "/c", time: "yesterday" },
    ];
    expect(await (await post("events", { events })).json()).toEqual({
      accepted: 4,
      duplicates: 1,
      dropped: { invalid: 2 },
    });
    expect(await (await post("events", { events })).json()).toMatchObject({ accepted: 1, duplicates: 4 });
    expect(await hits("middleware")).toEqual({ "/a": 1, "//b": 1, "/no-id": 2 });
    const [a, b, ahead] = await db.read.miss.findMany({ orderBy: { lastSeenAt: "asc" } });
    expect([a.lastConfirmedAt, b.lastConfirmedAt]).toEqual([NOON, 0]);
    expect(ahead.lastSeenAt).toBeLessThanOrEqual(Date.now());
    expect(await db.read.ruleDay.findMany()).toMatchObject([{ middleware: 1 }]);
  });

  test("need the site's ingest token, and keep to the limits", async () => {
    const { db, site, serve } = await setUpIntake();
    const { post } = await serve();
    const tokens = [
      "none",
      await createToken(db, site.id, "read"),
      await createToken(db, (await ensureSite(db, "b.example")).id, "admin"),
    ];
    for (const route of ["events", "logs"]) {
      const answers = await Promise.all(
        tokens.map((token) => post(route, line("/a"), { Authorization: `Bearer ${token}` })),
      );
      expect(answers.map(({ status }) => status)).toEqual([401, 403, 403]);
    }
    expect(await refusal(post("events", { events: Array(1001).fill({ url: "/a" }) }))).toEqual([413, "too_large"]);
    expect(await refusal(post("events", { events: [{ url: "a".repeat(2 ** 20) }] }))).toEqual([413, "too_large"]);
    for (const body of [{}, { events: [{}] }])
      expect(await refusal(post("events", body))).toEqual([400, "invalid_input"]);
    expect(await db.read.miss.count()).toBe(0);
  });
});

test("an upload answers as the command does, and writes only to the token's site", async () => {
  const { db, serve, hits } = await setUpIntake();
  const { post } = await serve();
  const other = await ensureSite(db, "b.example");
  const log = line("/a") + line("/b", { front: "b.example 10.0.0.1" });
  expect(await (await post("logs?name=night.log", gzipSync(log))).json()).toMatchObject({
    lines: 2,
    misses: 1,
    duplicates: 0,
    skipped: { other_site: 1 },
  });
  expect(await (await post("logs", log, { "Content-Type": "application/x-www-form-urlencoded" })).json()).toMatchObject(
    { misses: 0, duplicates: 1 },
  );
  expect([await hits(), await hits("log", other.id)]).toEqual([{ "/a": 1 }, {}]);
  const run = await db.read.importRun.findFirst({ where: { name: "night.log" } });
  expect(JSON.parse(run.result).misses).toBe(1);
  expect(Math.abs(run.createdAt.getTime() - Date.now())).toBeLessThan(600_000);
  expect(await refusal(post("logs", "not a log\n".repeat(3_000_000)))).toEqual([400, "unreadable_file"]);
});

test("a visit that three channels saw is counted apart in each", async () => {
  const { db, serve } = await setUpIntake();
  const { post } = await serve();
  await post("beacon", { url: "/a" });
  await post("events", { events: [{ url: "/a", userAgent: BROWSER }] });
  await post("logs", line("/a", { time: Date.now() }));
  await expect
    .poll(() => db.read.missDay.findMany(), PATIENTLY)
    .toMatchObject([{ visitor: "person", log: 1, middleware: 1, beacon: 1 }]);
});
