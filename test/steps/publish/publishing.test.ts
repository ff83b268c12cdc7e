import { expect, test } from "vitest";
import { createResolver } from "~client/resolver";
import { createToken } from "~/steps/access/tokens.server";
import { pendingChanges } from "~/steps/publish/pending.server";
import { publish, rollBack } from "~/steps/publish/publish.server";
import { latestTable } from "~/steps/publish/tables.server";
import { addRule } from "~/steps/rules/edit.server";
import { loadRules } from "~/steps/rules/store.server";
import { updateSettings } from "~/steps/sites/update.server";
import { setUpSite } from "../../support/traffic";

test("nothing resolves until it is published, and then a chain is one hop", async () => {
  const { cli } = await setUpSite();
  expect(await cli.json("rules", "add", "/a", "/b")).toEqual({ source: "/a", target: "/b", status: 301 });
  await cli.json("rules", "add", "/b", "/c?src=x");
  await cli.json("rules", "add", "/gone", "--status", "410");
  expect(await cli.json("resolve", "/a")).toEqual({ status: 404, location: null });
  expect(await cli.json("publish")).toEqual({ version: 1, rules: 3 });
  expect(await cli.json("resolve", "/a?page=2")).toEqual({ status: 301, location: "/c?src=x&page=2" });
  expect(await cli.json("resolve", "https://example.com/gone")).toEqual({ status: 410, location: null });
  expect(await cli.json("rules", "list")).toContainEqual({ source: "/a", target: "/b", status: 301 });
});

test("an editor publishes only the changes that they were shown", async () => {
  const { db, editing, fresh } = await setUpSite();
  await addRule(await editing(), { source: "/a", target: "/b" });
  const reviewed = (await pendingChanges(db, await fresh())).fingerprint();
  await addRule(await editing("bob"), { source: "/c", target: "/d" });
  await expect(publish(await editing(), reviewed)).rejects.toMatchObject({ code: "conflict" });
  expect(await publish(await editing(), (await pendingChanges(db, await fresh())).fingerprint())).toMatchObject({
    version: 1,
    rules: 2,
  });
  expect((await pendingChanges(db, await fresh())).differences).toEqual([]);
});

test("a rollback restores the table and its rules, and keeps unpublished work", async () => {
  const { db, site, editing, fresh } = await setUpSite();
  await addRule(await editing(), { source: "/a", target: "/first" });
  await publish(await editing());
  await addRule(await editing(), { source: "/a", target: "/second" }, { replaces: true });
  await addRule(await editing(), { source: "/mistake", target: "/x" });
  await publish(await editing());
  await addRule(await editing(), { source: "/draft", target: "/y" });

  expect(await rollBack(await editing(), 1)).toMatchObject({ version: 3, rules: 1 });
  expect((await latestTable(db, site.id)).table.rules).toEqual([{ source: "/a", target: "/first", status: 301 }]);
  expect((await loadRules(db.read, site.id)).map(({ target, isEnabled }) => [target, isEnabled])).toEqual([
    ["/first", true],
    ["/x", false],
    ["/y", true],
  ]);
  expect((await pendingChanges(db, await fresh())).differences.map(({ source }) => source)).toEqual(["/draft"]);
  expect(await rollBack(await editing(), 2)).toMatchObject({ version: 4, rules: 2 });
});

test("table.json has an ETag, answers 304, notes who polled, and is public only by setting", async () => {
  const { db, site, pathmend, editing, fresh } = await setUpSite();
  const authorization = `Bearer ${await createToken(db, site.id, "read")}`;
  const address = `${(await pathmend.serve()).url}/api/sites/example.com/table.json`;
  const poll = (headers = {}) =>
    fetch(address, { headers: { authorization, "pathmend-resolver": "web-1", ...headers } });
  const empty = await poll();
  expect(await empty.json()).toEqual({ format: 1, version: 0, rules: [] });
  const etag = empty.headers.get("etag");
  expect((await poll({ "if-none-match": `W/${etag}` })).status).toBe(304);

  await addRule(await editing(), { source: "/a", target: "/b" });
  await publish(await editing());
  await expect.poll(async () => (await poll({ "if-none-match": etag })).status).toBe(200);
  const held = async () => (await db.read.resolverPoll.findMany()).map(({ name, version }) => [name, version]);
  await expect.poll(held, { timeout: 20_000 }).toEqual([["web-1", 1]]);
  await poll({ "pathmend-version": "0" });
  await expect.poll(held, { timeout: 20_000 }).toEqual([["web-1", 0]]);

  expect(await (await fetch(address)).json()).toMatchObject({ error: { code: "unauthorized" } });
  await updateSettings(db, await fresh(), "ann", { isTablePublic: true });
  await expect
    .poll(async () => (await fetch(address)).headers.get("access-control-allow-origin"), { timeout: 20_000 })
    .toBe("*");
});

test("publishing with no change makes no version and no history, and says so", async () => {
  const { db, cli } = await setUpSite();
  await cli.json("rules", "add", "/a", "/b");
  await cli.json("publish");
  await cli.json("rules", "add", "/a", "/b", "--note", "a note changes no table");
  const entries = await db.read.historyEntry.count();
  expect((await cli.run(["publish"])).stdout).toBe("Nothing has changed, so version 1 stays, with 1 rule.\n");
  expect([await db.read.publishedTable.count(), await db.read.historyEntry.count()]).toEqual([1, entries]);
});

test("a rule's flags and allowed host reach the table, and a refused rule allows no host", async () => {
  const { cli, fresh } = await setUpSite();
  expect((await cli.run(["rules", "add", "/a", "https://shop.example/"])).stderr).toContain("--allow-host");
  expect((await cli.run(["rules", "add", "/a", "/a", "--allow-host", "other.example"])).code).toBe(1);
  const flags = ["--ignore-case", "--drop-query", "--allow-host", "Shop.example"];
  const rule = { source: "/Cart", target: "https://shop.example/", status: 301, ignoreCase: true, dropsQuery: true };
  expect(await cli.json("rules", "add", rule.source, rule.target, ...flags)).toEqual(rule);
  expect(await cli.json("rules", "list")).toEqual([rule]);
  expect((await fresh()).settings.targetHosts).toEqual(["shop.example"]);
  expect((await cli.run(["rules", "add", "/CART", "/b", "--ignore-case"])).stderr).toContain("already answers /CART");
  await cli.json("publish");
  expect(await cli.json("resolve", "/cART?a=1")).toEqual({ status: 301, location: rule.target });
});

test("the cache time is a change to publish, and then comes with permanent redirects", async () => {
  const { db, site, editing, fresh } = await setUpSite();
  await addRule(await editing(), { source: "/a", target: "/b" });
  await addRule(await editing(), { source: "/c", target: "/d", status: 302 });
  await publish(await editing());
  await updateSettings(db, await fresh(), "ann", { cacheSeconds: 0 });
  expect(await pendingChanges(db, await fresh())).toMatchObject({ changeCount: 1, cacheChange: { seconds: 0 } });
  expect((await latestTable(db, site.id)).matcher.match("/a").cacheControl).toBeUndefined();
  expect(await publish(await editing())).toMatchObject({ version: 2, isNew: true });
  const resolver = createResolver({ table: JSON.parse((await latestTable(db, site.id)).body) });
  resolver.close();
  expect(["/a", "/c"].map((path) => resolver.resolve(path).cacheControl)).toEqual(["max-age=0", undefined]);
});
