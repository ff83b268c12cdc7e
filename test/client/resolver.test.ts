import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { createResolver } from "~client/index";
import { fileStore } from "~client/node/index";
import { closing, standIn, tableOf } from "./stand-in";

const FIRST = tableOf(1, ["/old", "/new"]);
const SECOND = tableOf(2, ["/other", "/new"]);

async function started(options = {}) {
  const pathmend = await standIn(FIRST);
  const resolver = closing(createResolver({ ...pathmend.options, ...options }));
  await resolver.refresh();
  return { pathmend, resolver };
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test("a poll names the resolver, its version, its read token and the ETag that it holds", async () => {
  const { pathmend, resolver } = await started({ name: "web-1 ☃", readToken: "reader\n" });
  expect(await resolver.refresh()).toBe(true);
  expect(pathmend.polls[0]).not.toHaveProperty("if-none-match");
  expect(pathmend.polls[1]).toMatchObject({
    authorization: "Bearer reader",
    "if-none-match": '"v1"',
    "pathmend-resolver": "web-1 ?",
    "pathmend-version": "1",
  });
  expect(resolver.resolve("/old?a=1")).toMatchObject({ status: 301, location: "/new?a=1" });
});

test("a publish replaces the whole table by itself, even with one that has no rules", async () => {
  const { pathmend, resolver } = await started({ pollMs: 20 });
  pathmend.table = SECOND;
  await expect.poll(() => resolver.version).toBe(2);
  expect([resolver.resolve("/old"), resolver.resolve("/other").location]).toEqual([null, "/new"]);
  pathmend.table = tableOf(3);
  await expect.poll(() => resolver.version).toBe(3);
  expect(resolver.resolve("/other")).toBeNull();
});

const sends = (body) => (response) =>
  response.writeHead(200, { etag: '"v2"' }).end(typeof body === "string" ? body : JSON.stringify(body));

test.each([
  ["a dropped connection", (response) => response.destroy(), /could not be reached/],
  ["a 503", (response) => response.writeHead(503).end(), /answered 503/],
  ["a revoked token", (response) => response.writeHead(401).end('{"error":{"message":"Revoked."}}'), /401. Revoked/],
  ["an empty reply", sends(""), /empty/],
  ["a login page", sends("<html>"), /not valid JSON/],
  ["half a table", sends(JSON.stringify(SECOND).slice(0, -9)), /not valid JSON/],
  ["null", sends("null"), /not of the form/],
  ["a newer format", sends({ ...SECOND, format: 2 }), /newer pathmend-client/],
  ["one broken rule", sends(tableOf(2, ["/a", "/b"], ["/c", null])), /Rule 2/],
  ["an unknown status", sends(tableOf(2, ["/a", "/b", 200])), /Rule 1/],
  ["a Pathmend that lost its data", sends(tableOf(0)), /version 1 stays/],
])("the last good table outlasts %s, and the next good one is taken", async (_, fault, message) => {
  const { pathmend, resolver } = await started();
  pathmend.fault = fault;
  expect(await resolver.refresh()).toBe(false);
  expect(pathmend.errors).toEqual([expect.stringMatching(message)]);
  expect([resolver.version, resolver.resolve("/old").location]).toEqual([1, "/new"]);
  Object.assign(pathmend, { fault: undefined, table: SECOND });
  await resolver.refresh();
  expect(resolver.version).toBe(2);
});

describe("on a fake clock", () => {
  function polling(answer, options = {}) {
    vi.useFakeTimers({ now: 0 });
    const times = [];
    const fetch = async (url, init) => answer(init, times.push(Date.now()));
    const resolver = closing(
      createResolver({ server: "http://localhost", site: "a", fetch, onError() {}, ...options }),
    );
    return { resolver, times, gaps: () => times.slice(1).map((time, index) => time - times[index]) };
  }

  test("polls are spread around the interval, and end on close", async () => {
    const { resolver, gaps } = polling(() => Response.json(FIRST));
    await vi.advanceTimersByTimeAsync(1_000_000);
    expect(gaps().every((gap) => gap >= 23_999 && gap <= 36_000)).toBe(true);
    expect(new Set(gaps()).size).toBeGreaterThan(20);
    resolver.close();
    expect(vi.getTimerCount()).toBe(0);
  });

  test("retries double up to a limit, use does not hasten them, and a success resets them", async () => {
    vi.spyOn(Math, "random").mockReturnValue(0.5);
    const { resolver, gaps } = polling((_, n) => (n === 8 ? Response.json(FIRST) : new Response("", { status: 503 })), {
      pollMs: 3000,
    });
    for (let second = 0; second < 95; second++) {
      resolver.resolve("/old");
      await vi.advanceTimersByTimeAsync(1000);
    }
    expect(gaps()).toEqual([1000, 2000, 4000, 8000, 16_000, 30_000, 30_000, 3000, 1000]);
  });

  test("Retry-After is obeyed", async () => {
    const { gaps } = polling(() => new Response("", { status: 429, headers: { "retry-after": "90" } }));
    await vi.advanceTimersByTimeAsync(100_000);
    expect(gaps()).toEqual([90_000]);
  });

  test("a poll that hangs is given up", async () => {
    // Node's own timeout signal does not follow the fake clock.
    vi.spyOn(AbortSignal, "timeout").mockImplementation((ms) => {
      const controller = new AbortController();
      setTimeout(() => controller.abort(), ms);
      return controller.signal;
    });
    const hang = ({ signal }) => new Promise((_, fail) => signal.addEventListener("abort", fail));
    const { resolver } = polling((init, n) => (n === 1 ? hang(init) : Response.json(FIRST)));
    await vi.advanceTimersByTimeAsync(17_000);
    expect(resolver.version).toBe(1);
  });

  test("where timers never fire, use refreshes once, even after a poll that the host froze", async () => {
    let thaw;
    const frozen = new Promise((resolve) => (thaw = resolve));
    const { resolver, times } = polling((_, n) => (n === 1 ? frozen : Response.json(SECOND)));
    vi.setSystemTime(60_000);
    for (let use = 0; use < 5; use++) resolver.resolve("/old");
    await resolver.refreshIfDue();
    thaw(Response.json(FIRST));
    await vi.advanceTimersByTimeAsync(10);
    expect([times.length, resolver.version]).toEqual([2, 2]);
    vi.setSystemTime(120_000);
    resolver.resolve("/old");
    expect(times.length).toBe(3);
  });

  test("waiting for the first table ends at its limit, and is not repeated in an outage", async () => {
    let fail;
    const { resolver } = polling(() => new Promise((_, reject) => (fail = reject)));
    const ready = vi.fn();
    void resolver.ready(500).then(ready);
    await vi.advanceTimersByTimeAsync(499);
    expect(ready).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    expect(ready).toHaveBeenCalled();
    fail(new Error("down"));
    await vi.advanceTimersByTimeAsync(2000);
    await resolver.ready(500);
  });

  test("an outage is logged once, and a handler that throws does not end the polling", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const down = () => new Response("", { status: 503 });
    polling(down, { onError: undefined });
    const { times } = polling(down, { onError: () => JSON.parse("") });
    await vi.advanceTimersByTimeAsync(60_000);
    expect(warn.mock.calls).toEqual([["pathmend: http://localhost/api/sites/a/table.json answered 503."]]);
    expect(times.length).toBeGreaterThan(3);
  });
});

describe("starting with no Pathmend", () => {
  function scratch() {
    const folder = mkdtempSync(join(tmpdir(), "pathmend-store-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    return { folder, file: join(folder, "table.json") };
  }

  test("a bundled table needs no server", () => {
    expect(closing(createResolver({ table: FIRST })).resolve("/old").location).toBe("/new");
  });

  test("a file keeps the table across a restart in an outage, and serves the first request", async () => {
    const { folder, file } = scratch();
    const { pathmend } = await started({ store: fileStore(file) });
    expect(readdirSync(folder)).toEqual(["table.json"]);
    pathmend.fault = (response) => response.destroy();
    const restarted = closing(createResolver({ ...pathmend.options, store: fileStore(file) }));
    expect(restarted.resolve("/old").location).toBe("/new");
  });

  test("the newer of a file and a bundled table wins", () => {
    const { file } = scratch();
    writeFileSync(file, `\uFEFF${JSON.stringify(SECOND)}`);
    const versionWith = (table) => closing(createResolver({ table, store: fileStore(file) })).version;
    expect([versionWith(FIRST), versionWith(tableOf(3))]).toEqual([2, 3]);
  });

  test("a corrupt file is reported and replaced", async () => {
    const { file } = scratch();
    writeFileSync(file, '{"format":');
    const { pathmend } = await started({ store: fileStore(file) });
    expect(pathmend.errors).toEqual(["The table is not valid JSON."]);
    expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(FIRST);
  });

  test("a store that cannot be written costs no redirect", async () => {
    const { pathmend, resolver } = await started({
      store: { load() {}, save: () => Promise.reject(new Error("full")) },
    });
    expect([pathmend.errors, resolver.version]).toEqual([["full"], 1]);
  });

  test("a store that answers later ends the wait for a first table", async () => {
    const pathmend = await standIn();
    pathmend.fault = () => {};
    const store = { load: async () => JSON.stringify(FIRST), save() {} };
    const resolver = closing(createResolver({ ...pathmend.options, store }));
    await resolver.ready(600_000);
    expect(resolver.version).toBe(1);
  });
});

test.each([
  [{ site: "a" }, /"server" must be/],
  [{ server: "localhost:4040", site: "a" }, /"server" must be/],
  [{ server: "http://localhost" }, /"site" must be/],
  [{ server: "http://localhost", site: "a", token: "two words" }, /token has a space/],
  [{ table: FIRST, pollMs: "5s" }, /"pollMs" must be/],
  [{ table: [] }, /not of the form/],
])("the options %j are refused at start-up", (options, message) => {
  expect(() => createResolver(options)).toThrow(message);
});
