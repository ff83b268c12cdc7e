import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PATIENTLY } from "../support/intake";
import { root } from "../support/shared";
import { serveRoutes } from "../support/web";
import { setUpApi } from "./support/api";

async function setUpEditing(options?) {
  const api = await setUpApi(options);
  const get = async (route: string) => (await api.call("GET", route)).body;
  return {
    ...api,
    get,
    post: async (route: string, body?) => (await api.call("POST", route, body)).body,
    rules: async () => (await get("rules")).rules.map(({ source, target, status }) => `${source} ${target} ${status}`),
    history: async () => (await get("history")).history.map(({ summary }) => summary),
  };
}

test("a batch of rules is stored once however often it is sent, under its token's name, and can be undone", async () => {
  const { post, get, rules, call } = await setUpEditing();
  const batch = {
    rules: [
      { source: "/t%C3%A5rta", target: "/cake" },
      { source: "/retired", status: 410 },
    ],
  };
  const [first, second] = await Promise.all([post("rules", batch), post("rules", batch)]);
  expect(second.rules).toEqual(first.rules);
  expect(await rules()).toEqual(["/tårta /cake 301", "/retired null 410"]);
  expect((await get("rules?source=https://example.com/t%25c3%25a5rta/")).rules).toEqual([first.rules[0]]);
  const { history } = await get("history");
  expect(history).toMatchObject([{ actor: "cms (token 1)", canUndo: true, id: first.undoId ?? second.undoId }]);

  expect((await get("table.json")).rules).toEqual([]);
  expect(await post("publish")).toMatchObject({ version: 1, rules: 2, isNew: true });
  expect(await post("publish")).toMatchObject({ version: 1, rules: 2, isNew: false });
  expect((await get("table.json")).rules).toHaveLength(2);

  await post(`history/${history[0].id}/undo`);
  expect(await rules()).toEqual([]);
  expect((await call("POST", `history/${history[0].id}/undo`)).status).toBe(409);
});

test("one bad rule refuses its whole batch, and the error says what is wrong", async () => {
  const { post, call, rules, addPages, history } = await setUpEditing();
  await addPages(["/live"]);
  await post("rules", { rules: [{ source: "/a", target: "/b" }] });
  const before = await history();
  for (const [bad, status, message] of [
    [{ source: "/b", target: "/a" }, 400, "loop"],
    [{ source: "/a", target: "/c" }, 409, "already a rule"],
    [{ source: "/fine", target: "/c" }, 409, "same target"],
    [{ source: "/live", target: "/c" }, 409, "/live"],
    [{ source: "/x", target: "https://elsewhere.example/" }, 400, /^rules\.1: .*elsewhere\.example/],
    [{ source: "/x" }, 400, /^rules\.1: .*needs a target/],
    [{ source: "/x", target: "/c", status: 200 }, 400, "rules.1.status"],
    [{ source: "/x", target: "/c", staus: 302 }, 400, "staus"],
    [{ source: "/x", target: "/c", note: "\0" }, 400, "rules.1.note"],
    [{ source: "/x", target: "/c", note: "\ud800" }, 400, "rules.1.note"],
    [{ source: "/x", target: "/c", from: "2030-01-01T09:00:00" }, 400, "with its zone"],
  ]) {
    const answer = await call("POST", "rules", { rules: [{ source: "/fine", target: "/b" }, bad] });
    expect(answer).toMatchObject({ status, body: { error: { message: expect.stringMatching(message) } } });
  }
  for (const body of ["{", "[]", "null", ""]) expect((await call("POST", "rules", body)).status).toBe(400);
  for (const route of ["rules?cursor=x", "rules?limit=0", "misses?state=opne", "misses?sort=hits"])
    expect((await call("GET", route)).status).toBe(400);
  for (const id of ["x", "1.5", "99999999999"]) expect((await call("DELETE", `rules/${id}`)).status).toBe(400);
  expect(await post("rules", { rules: [] })).toMatchObject({ rules: [] });
  expect(await rules()).toEqual(["/a /b 301"]);
  expect(await history()).toEqual(before);
});

test("the manual's code for a CMS follows a slug that changes, and changes back", async () => {
  const { get, call, addPages, url, tokenFor } = await setUpEditing();
  await addPages(["/a", "/b", "/c"]);
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(root, "docs/api.md"), "utf8"));
  const load = new Function("process", `${code.replace("https://pathmend.example.com", url)} return slugChanged;`);
  const hook = load({ env: { PATHMEND_EDIT_TOKEN: await tokenFor("edit") } });
  async function slugChanged(source: string, target: string) {
    await hook(source, target);
    return (await get("table.json")).rules.map(({ source, target }) => `${source} ${target}`).sort();
  }
  expect(await slugChanged("/a", "/b")).toEqual(["/a /b"]);
  expect(await slugChanged("/b", "/c")).toEqual(["/a /c", "/b /c"]);
  expect(await slugChanged("/c", "/a")).toEqual(["/b /a", "/c /a"]);
  expect((await call("DELETE", "rules/1")).body.error.code).toBe("unknown_rule");
});

test("a rule keeps its options, and its times in any zone", async () => {
  const { post, get } = await setUpEditing();
  const rule = { source: "/sale", target: "/offers", status: 302, ignoreCase: true, dropsQuery: true, note: "Spring" };
  await post("rules", { rules: [{ ...rule, from: "2990-03-01T09:00:00+01:00", until: null, isEnabled: false }] });
  expect((await get("rules")).rules).toMatchObject([{ ...rule, from: "2990-03-01T08:00:00.000Z", isEnabled: false }]);
});

test("misses are those of the report, and decisions settle them", async () => {
  const { get, post, addPages, addTraffic, cli, rules, history, db } = await setUpEditing();
  await addPages(["/pricing", "/about", "/cake"]);
  await addTraffic({ path: "/pricng", times: 5 }, { path: "/abuot", times: 4 }, "/t%C3%A5rta", "/zzqx", "/.env");
  const report = await cli.json("report");
  const { misses } = await get("misses");
  expect(misses.map(({ path }) => path)).toEqual(["/pricng", "/abuot", "/tårta", "/zzqx"]);
  expect(misses).toEqual(expect.arrayContaining(report));
  expect((await get("misses?kind=probe")).misses).toMatchObject([{ path: "/.env" }]);

  const before = await history();
  for (const decision of [
    { decision: "approve", misses: [{ path: "/pricng", target: "/pricing" }], status: 302 },
    { decision: "reject", misses: [{ path: "/abuot", target: "/about" }] },
    { decision: "gone", misses: [{ path: "/t%c3%a5rta" }] },
    { decision: "ignore", misses: [{ path: "/zzqx" }] },
  ]) {
    expect(await post("decisions", decision)).toHaveProperty("undoId");
  }
  expect(await history()).toHaveLength(before.length + 4);
  expect(await rules()).toEqual(["/pricng /pricing 302", "/tårta null 410"]);
  expect((await db.read.decision.findMany()).map(({ path, outcome }) => `${path} ${outcome}`).sort()).toEqual([
    "/abuot rejected",
    "/pricng approved",
    "/tårta gone",
  ]);
  await post("decisions", { decision: "stop-ignoring", misses: [{ path: "/zzqx" }] });
  expect((await get("misses")).misses.map(({ path }) => path)).toEqual(["/abuot", "/zzqx"]);
});

test("a list can be walked while what was read is being changed", async () => {
  const { get, post, call, addTraffic, history } = await setUpEditing();
  const paths = Array.from({ length: 7 }, (_, n) => `/page-${n}`);
  await addTraffic(...paths.map((path, n) => ({ path, times: 4 - (n >> 1) })));
  async function walk(list: string, change) {
    const items = [];
    for (let cursor = ""; cursor !== null;) {
      const page = await get(`${list}?limit=3&cursor=${cursor}`);
      for (const item of page[list]) await change(item);
      items.push(...page[list]);
      cursor = page.next;
    }
    return items;
  }
  const misses = await walk("misses", ({ path }) => post("decisions", { decision: "gone", misses: [{ path }] }));
  expect(misses.map(({ path }) => path)).toEqual(paths);
  const rules = await walk("rules", ({ id }) => call("DELETE", `rules/${id}`));
  expect(rules.map(({ source }) => source)).toEqual(paths);
  const before = await history();
  const entries = await walk("history", ({ id }) => post(`history/${id}/undo`));
  expect(entries.map(({ summary }) => summary)).toEqual(before);
});

test("pages are added all or none, and one that is marked dead becomes a miss", async () => {
  const { get, post, call, db } = await setUpEditing();
  const pages = [{ path: "/about" }, { path: "/team", title: "Our team", headings: ["Who we are"], text: "Ann." }];
  for (const path of ["about", "//elsewhere.example/", `/${"long".repeat(600)}`]) {
    const { status, body } = await call("POST", "pages", { pages: [...pages, { path }] });
    expect([status, body.error.message]).toEqual([400, expect.stringContaining("pages.2.path")]);
  }
  expect((await get("pages")).pages).toEqual([]);
  expect([await post("pages", { pages }), await post("pages", { pages })]).toEqual([{ added: 2 }, { added: 0 }]);
  const first = await get("pages?limit=1");
  expect([...first.pages, ...(await get(`pages?cursor=${first.next}`)).pages]).toEqual(pages);
  expect(await db.read.pageSource.findMany()).toMatchObject([{ location: "cms (token 1)" }]);

  await post("pages/mark", { path: "/team", isLive: false });
  expect((await get("pages?state=former")).pages).toEqual([pages[1]]);
  expect((await get("misses")).misses).toMatchObject([{ path: "/team", hits: 0, formerTitle: "Our team" }]);
});

test("a crawl needs the operator's leave for a private address, shows no login, and can be stopped", async () => {
  const logins = [];
  const site = await serveRoutes({ "/": ({ headers }) => logins.push(headers.authorization) });
  const guarded = await setUpEditing();
  expect((await guarded.post("crawl", { url: site.url })).error.message).toContain("PATHMEND_ALLOW_PRIVATE");
  expect([await guarded.get("crawl"), site.requests]).toEqual([{ crawl: null }, []]);

  const { post, get, call, history } = await setUpEditing({ variables: { PATHMEND_ALLOW_PRIVATE: "127.0.0.1" } });
  expect((await call("POST", "crawl", { maxPages: 1 })).status).toBe(400);
  const started = await post("crawl", { url: site.url, auth: "ann:secret" });
  await expect.poll(() => logins, PATIENTLY).toContain(`Basic ${btoa("ann:secret")}`);
  expect(JSON.stringify(started)).not.toMatch(/secret|Basic/);
  expect((await call("POST", "crawl")).status).toBe(409);
  await call("DELETE", "crawl");
  await expect.poll(async () => (await get("crawl")).crawl.state, PATIENTLY).toBe("ended");
  expect(await history()).toEqual([`Stopped the crawl of ${site.url}/`, `Started a crawl of ${site.url}/`]);
});
