import { once } from "node:events";
import { expect, test } from "vitest";
import { publish } from "~/steps/publish/publish.server";
import { latestTable } from "~/steps/publish/tables.server";
import { addRule } from "~/steps/rules/edit.server";
import { importRules } from "~/steps/rules/import-rules.server";
import { setUpSite } from "../../support/traffic";

test("processes that publish one change at once make one version", async () => {
  const { db, pathmend, editing } = await setUpSite();
  await publish(await editing());
  await addRule(await editing(), { source: "/a", target: "/b" });
  const results = await Promise.all([1, 2, 3].map(() => pathmend.json("publish")));
  expect(results).toEqual([1, 2, 3].map(() => ({ version: 2, rules: 1 })));
  expect(await db.read.publishedTable.count()).toBe(2);
});

test("kill -9 during a publish leaves the last whole table, and every acknowledged one", async () => {
  const { db, site, pathmend, editing } = await setUpSite();
  const rules = Array.from({ length: 5000 }, (_, line) => ({ line, source: `/old/${line}`, target: `/new/${line}` }));
  await importRules(await editing(), { name: "big", rules, rejected: [] }, {});
  const startedAt = Date.now();
  let acknowledged = (await pathmend.json("publish")).version;
  const duration = Date.now() - startedAt;

  // The kills are spread over the part of the run in which it writes.
  for (const share of [0.3, 0.5, 0.65, 0.8, 0.9, 0.97]) {
    await addRule(await editing(), { source: "/old/0", target: `/changed/${share}` }, { replaces: true });
    const child = pathmend.start(["publish", "--json"]);
    child.stdout.on("data", (line) => (acknowledged = JSON.parse(line).version));
    setTimeout(() => child.kill("SIGKILL"), duration * share);
    await once(child, "close");
    const { version, table } = await latestTable(db, site.id);
    expect(version).toBeGreaterThanOrEqual(acknowledged);
    expect(table.rules).toHaveLength(rules.length);
    expect(await db.read.historyEntry.count({ where: { summary: { startsWith: "Published" } } })).toBe(version);
  }
  expect((await pathmend.json("publish")).rules).toBe(rules.length);
});
