import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { fallbackFile } from "~/ui/install/fallback-files";
import { BROWSER } from "../support/intake";
import { root } from "../support/shared";
import { setUpApi } from "./support/api";

async function setUpFallback() {
  const api = await setUpApi();
  await api.publishRules([
    ["/tårta", "/cake?from=old"],
    ["/retired", null, 410],
  ]);
  async function ask(uri: string, more = {}) {
    const sent = { "X-Original-URI": uri, "User-Agent": BROWSER, ...more };
    const { status, headers } = await api.call("GET", "fallback", undefined, sent);
    return [status, headers.get("location") ?? []].flat().join(" ");
  }
  return { ...api, ask };
}

test("it answers with the redirect, 410 or 404, and counts each", async () => {
  const { ask, stop, counts, db } = await setUpFallback();
  const rawBytes = Buffer.from("/tårta").toString("latin1");
  for (const uri of ["/t%C3%A5rta", "/t%c3%a5rta/", rawBytes, "https://example.com/t%C3%A5rta"])
    expect(await ask(uri)).toBe("301 /cake?from=old");
  expect(await ask("/t%C3%A5rta?page=2")).toBe("301 /cake?from=old&page=2");
  expect(await ask("/retired")).toBe("410");
  expect(await ask("/nothing?utm_source=a", { Referer: "https://news.example/a?secret=1" })).toBe("404");
  for (const uri of ["/nothing", "/50%", "/guide/\xE2", `/${"long".repeat(600)}`]) expect(await ask(uri)).toBe("404");
  for (const uri of ["", "nothing", "*"]) expect(await ask(uri)).toBe("400");

  await stop();
  expect(await counts()).toEqual({
    misses: { "/nothing": 2, "/50%": 1, "/guide/%E2": 1 },
    rules: { "/tårta": 5, "/retired": 1 },
  });
  expect(await db.read.missReferrer.findMany()).toMatchObject([{ referrer: "https://news.example/a" }]);
  expect(await db.read.missDay.count({ where: { visitor: { not: "person" } } })).toBe(0);
});

test("visitors are redirected while the database takes no writes", async () => {
  const { ask, db, url, tokenFor } = await setUpFallback();
  const headers = { Authorization: `Bearer ${await tokenFor("read")}` };
  const write = vi.spyOn(db, "write").mockRejectedValue(new Error("database is locked"));
  const metricsAfterVisit = async () => {
    expect(await ask("/t%C3%A5rta")).toBe("301 /cake?from=old");
    return (await fetch(`${url}/metrics`, { headers })).text();
  };
  await expect
    .poll(metricsAfterVisit, { timeout: 10_000, interval: 200 })
    .toContain('channel="middleware",reason="database_unavailable"');
  expect(await ask("/t%C3%A5rta")).toBe("301 /cake?from=old");
  write.mockRestore();
});

test("a snippet names this server and site, and nothing in their names becomes code", () => {
  for (const name of ["nginx", "apache", "caddy", "django", "rails", "php", "wordpress"]) {
    const file = fallbackFile(name, { origin: "http://[::1]:4040/it's$x/", host: "shop.test" });
    expect(file).toContain("/it%27s%24x/api/sites/shop.test/fallback");
    expect(file).toContain("[::1]:4040");
    expect(file).not.toMatch(/example\.com|https:|HTTPS/);
  }
  expect(() => fallbackFile("nginx", { origin: "http://a;b", host: "shop.test" })).toThrow("not a host name");
});

test("the manual shows the lines for Django and Rails that the tests run", () => {
  const read = (path: string) => readFileSync(join(root, path), "utf8");
  for (const file of ["django.py", "rails.rb"])
    expect(read("docs/fallback.md")).toContain(read(`deploy/fallback/${file}`));
});
