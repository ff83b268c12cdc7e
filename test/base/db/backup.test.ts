import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { logOf } from "../../support/log";
import { setUp } from "../../support/setup";
import { newStorage, postgresUrl } from "../../support/storage";
import { setUpSite } from "../../support/traffic";
import { cookieOf, postForm } from "../../support/web";

async function filledSite(options = {}) {
  const made = await setUpSite(options);
  await made.addPages(["/pricing", "/tårta"]);
  const log = made.pathmend.file(
    "a.log",
    logOf(
      { path: "/pricng", times: 3, referrer: "https://a.example/x" },
      "/it's",
      ...Array.from({ length: 90 }, (_, i) => `/old/${i}`),
    ),
  );
  await made.cli.json("import", log);
  await made.cli.json("rules", "add", "/a", "/pricing");
  await made.cli.json("publish");
  await made.cli.json("report");
  return { ...made, log };
}

const contents = async ({ db }) => ({
  misses: await db.read.miss.findMany({ include: { days: true, referrers: true }, orderBy: { id: "asc" } }),
  pages: await db.read.page.findMany({ orderBy: { path: "asc" } }),
  rules: await db.read.rule.findMany(),
  tables: await db.read.publishedTable.findMany(),
  history: await db.read.historyEntry.findMany({ orderBy: { id: "asc" } }),
});

test("a backup restores whole into an empty database, which then takes new data", async () => {
  const [source, target] = [await filledSite(), await setUp({ host: "default" })];
  const file = join(source.pathmend.folder, "backup.db");
  await source.cli.json("backup", file);
  expect(statSync(file).mode & 0o077).toBe(0);
  await target.cli.json("restore", file);
  expect(await contents(target)).toEqual(await contents(source));
  expect(await target.cli.json("import", source.log)).toMatchObject({ misses: 0, duplicates: 94 });
  await target.cli.json("rules", "add", "/b", "/pricing");
  expect(await target.cli.json("publish")).toEqual({ version: 2, rules: 2 });
});

test("a running server is backed up, and shows the restored data without a restart", async () => {
  const { pathmend, cli, addTraffic } = await filledSite();
  const { token } = await cli.json("token", "create", "--scope", "read");
  const { url, setupLink } = await pathmend.serve();
  const cookie = cookieOf(await postForm(setupLink, { email: "a@example.com", password: "long enough" }));
  const version = async () =>
    (
      await (
        await fetch(`${url}/api/sites/example.com/table.json`, { headers: { authorization: `Bearer ${token}` } })
      ).json()
    ).version;
  const queue = async () => (await fetch(`${url}/sites/example.com/queue?q=later`, { headers: { cookie } })).text();

  const file = join(pathmend.folder, "backup.db");
  await cli.json("backup", file);
  await addTraffic("/later-miss");
  await cli.json("rules", "add", "/b", "/pricing");
  await cli.json("publish");
  await expect.poll(version).toBe(2);
  expect(await queue()).toContain("/later-miss");

  expect((await cli.run(["restore", file])).stderr).toContain("--replace");
  await cli.json("restore", file, "--replace");
  await expect.poll(version).toBe(1);
  expect(await queue()).toContain("Nothing matches");
});

test("a file that is no backup, or is cut short, changes nothing", async () => {
  const made = await filledSite();
  const before = await contents(made);
  const file = join(made.pathmend.folder, "backup.db");
  await made.cli.json("backup", file);
  for (const bytes of ["", "not a database at all", readFileSync(file).subarray(0, 20_000)]) {
    const { code, stderr } = await made.cli.run(["restore", made.pathmend.file("bad.db", bytes), "--replace"]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("is not a Pathmend backup")]);
  }
  expect(await contents(made)).toEqual(before);
});

test.runIf(postgresUrl)("move-to-postgres brings the SQLite data over", async () => {
  const source = await filledSite({ storage: newStorage({ postgres: false }) });
  const storage = newStorage();
  const target = await setUp({ host: "default", storage, variables: { PATHMEND_DATA: source.pathmend.folder } });
  await target.cli.json("move-to-postgres");
  expect(await contents(target)).toEqual(await contents(source));
  expect(await target.cli.json("report", "--all")).toEqual(await source.cli.json("report", "--all"));
});
