import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { DAY_MS } from "~/base/days";
import { expireHistory } from "~/steps/publish/history.server";
import { publish, rollBack } from "~/steps/publish/publish.server";
import { latestVersion, loadVersion } from "~/steps/publish/versions.server";
import { addRule, deleteRule, putRules } from "~/steps/rules/edit.server";
import { loadRules } from "~/steps/rules/store.server";
import { findSite } from "~/steps/sites/sites.server";
import { updateSettings } from "~/steps/sites/update.server";
import { setUpNothing } from "../../support/setup";
import { root } from "../../support/shared";
import { setUpSite } from "../../support/traffic";

const moveClock = (ms) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + ms });
afterEach(() => vi.useRealTimers());

async function publishTarget({ editing }, target) {
  await addRule(await editing(), { source: "/a", target }, { replaces: true });
  return (await publish(await editing())).version;
}

test("every version can be read back, though only the newest is stored whole", async () => {
  const { db, site, editing } = await setUpSite();
  await putRules(
    await editing(),
    Array.from({ length: 200 }, (_, n) => ({ source: `/old/${n}`, target: `/new/${n}` })),
    {},
  );
  const sorted = (version) => ({
    ...version,
    written: version.written.toSorted((a, b) => (a.source < b.source ? -1 : 1)),
  });
  const published = [];
  const steps = fc.sample(fc.tuple(fc.nat(5), fc.nat(3), fc.boolean()), { seed: 1, numRuns: 15 });
  for (const [step, [n, action, ignoreCase]] of steps.entries()) {
    if (action === 0) await deleteRule(await editing(), (await loadRules(db.read, site.id))[n]);
    else await addRule(await editing(), { source: `/old/${n}`, target: `/${step}`, ignoreCase }, { replaces: true });
    await publish(await editing());
    published.push(sorted(await latestVersion(db.read, site.id)));
  }
  for (const version of published)
    expect(sorted(await loadVersion(db.read, site.id, version.version))).toEqual(version);

  const sizes = (await db.read.publishedTable.findMany({ orderBy: { version: "desc" } })).map(
    ({ body, rules, difference }) => (body + rules + difference).length,
  );
  expect(sizes).toHaveLength(15);
  expect(Math.max(...sizes.slice(1))).toBeLessThan(sizes[0] / 50);
});

test("old tables and history go only by setting, and never the table that was live within that time", async () => {
  const made = await setUpSite();
  const { db, editing, fresh } = made;
  const kept = async () => (await db.read.publishedTable.findMany()).map(({ version }) => version).sort();
  for (const target of ["/1", "/2"]) await publishTarget(made, target);
  moveClock(4000 * DAY_MS);
  await publishTarget(made, "/3");
  await expireHistory(db, await fresh());
  expect([await kept(), await db.read.historyEntry.count()]).toEqual([[1, 2, 3], 6]);

  await updateSettings(db, await fresh(), "ann", { historyDays: 30 });
  await expireHistory(db, await fresh());
  expect([await kept(), await db.read.historyEntry.count()]).toEqual([[2, 3], 3]);
  await expect(rollBack(await editing(), 1)).rejects.toThrow("no version 1");
  expect(await rollBack(await editing(), 2)).toMatchObject({ version: 4, rules: 1 });
  await expireHistory(db, await fresh(), Date.now() + 31 * DAY_MS);
  expect([await kept(), await db.read.historyEntry.count()]).toEqual([[4], 0]);
});

test("after a restore, numbers go on past those that were used since the backup", async () => {
  const made = await setUpSite();
  const file = join(made.pathmend.folder, "backup.db");
  await publishTarget(made, "/1");
  await made.cli.json("backup", file);
  for (const target of ["/2", "/3"]) await publishTarget(made, target);
  await made.cli.json("restore", file, "--replace");
  await made.cli.json("restore", file, "--replace");
  expect(await made.cli.json("resolve", "/a")).toMatchObject({ location: "/1" });
  expect(await publishTarget(made, "/other")).toBe(4);
  expect(await rollBack(await made.editing(), 1)).toMatchObject({ version: 5 });

  // On a new machine nothing says how many there were.
  moveClock(3_600_000);
  const { cli } = setUpNothing();
  await cli.json("restore", file);
  await cli.json("rules", "add", "/b", "/c");
  expect((await cli.json("publish")).version).toBeGreaterThan(60);
});

test("a table that 0.1.0 stored can be rolled back to after later ones", async () => {
  const { db, cli, pathmend } = await setUpSite();
  const file = pathmend.file("old.db", gunzipSync(readFileSync(join(root, "test/fixtures/releases/0.1.0.db.gz"))));
  await cli.json("restore", file, "--replace");
  const editing = async () => ({ db, site: await findSite(db.read, "sample.example"), actor: "ann" });
  const { id } = (await editing()).site;
  const stored = await latestVersion(db.read, id);
  for (const target of ["/1", "/2"]) await publishTarget({ editing }, target);
  expect((await loadVersion(db.read, id, 1)).written).toEqual(expect.arrayContaining(stored.written));
  await rollBack(await editing(), 1);
  expect((await latestVersion(db.read, id)).rules).toEqual(stored.rules);
});
