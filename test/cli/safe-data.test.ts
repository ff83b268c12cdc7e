import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { replaceFile } from "~/base/replace-file.server";
import { applyRetention } from "~/steps/intake/retention.server";
import { rankSite } from "~/steps/ranking/rank-site.server";
import { logOf } from "../support/log";
import { setUp, setUpNothing } from "../support/setup";
import { postgresUrl } from "../support/storage";

test.each([
  "backup FILE",
  "export nginx --out FILE",
  "nginx-sync FILE --once",
  "report",
  "resolve /a",
  "rules list",
  "pages list",
  "sites list",
  "users list",
])("`%s` with no data says where it looked, and makes and replaces nothing", async (command) => {
  const { pathmend, cli } = setUpNothing();
  const file = pathmend.file("good", "last night's");
  for (let attempt = 0; attempt < 2; attempt++) {
    const { code, stderr } = await cli.run(command.replace("FILE", file).split(" "));
    expect(code).toBe(1);
    expect(stderr).toContain(`no Pathmend data in ${postgresUrl ? "the PostgreSQL database" : pathmend.folder}`);
  }
  expect(readdirSync(pathmend.folder)).toEqual(["good"]);
  expect(readFileSync(file, "utf8")).toBe("last night's");
});

test("a dry run works with no data, and makes none", async () => {
  const { pathmend, cli } = setUpNothing();
  const file = pathmend.file("rules.csv", "source,target\n/a,/b\n");
  expect(await cli.json("rules", "import", file, "--dry-run", "--site", "a.example")).toMatchObject({ added: 1 });
  expect((await cli.run(["rules", "list"])).stderr).toContain("no Pathmend data");
});

test("a database with nothing in it does not replace a backup", async () => {
  const { pathmend, cli } = await setUp({ host: "default" });
  const file = pathmend.file("backup.db", "last night's");
  expect(await cli.run(["backup", file])).toMatchObject({ code: 1, stderr: expect.stringContaining("is kept") });
  expect(readFileSync(file, "utf8")).toBe("last night's");
});

test("a file is replaced whole, through its link and with its mode, or is left as it was", () => {
  const { pathmend } = setUpNothing();
  const [file, link] = [pathmend.file("real", "old"), join(pathmend.folder, "link")];
  chmodSync(file, 0o640);
  symlinkSync(file, link);
  expect(() => replaceFile(link, 42 as never)).toThrow();
  expect(readFileSync(file, "utf8")).toBe("old");
  replaceFile(link, "new");
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777]).toEqual(["new", 0o640]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readdirSync(pathmend.folder)).toEqual(["link", "real"]);
  expect(() => replaceFile(join(pathmend.folder, "no/such"), "")).toThrow(/no\/such/);
  expect(existsSync(join(pathmend.folder, "no"))).toBe(false);
});

test("the unnamed site that a server has worked on does not count until it holds something", async () => {
  const { db, site, pathmend, cli } = await setUp({ host: "default" });
  await applyRetention(db, site);
  await rankSite(db, site.id);
  expect(await cli.json("sites", "list")).toEqual([]);
  await cli.json("import", pathmend.file("a.log", logOf("/gone")), "--site", "example.com");
  expect(await cli.json("sites", "list")).toEqual([{ host: "example.com", aliases: [] }]);
  expect(await cli.json("report")).toMatchObject([{ path: "/gone" }]);

  await cli.json("rules", "add", "/a", "/b", "--site", "default");
  expect((await cli.run(["report"])).stderr).toContain("several sites");
});

test("a renamed site still answers to its old name, and one with data is removed only when confirmed", async () => {
  const { cli } = await setUp();
  await cli.json("rules", "add", "/a", "/b");
  await cli.json("rules", "add", "/c", "/d", "--site", "other.example");
  expect((await cli.run(["sites", "rename", "example.com", "other.example"])).stderr).toContain("another site");
  await cli.json("sites", "rename", "example.com", "new.example");
  expect(await cli.json("sites", "list")).toContainEqual({ host: "new.example", aliases: ["example.com"] });
  expect(await cli.json("rules", "list", "--site", "example.com")).toMatchObject([{ source: "/a" }]);

  expect((await cli.run(["sites", "remove", "new.example"])).stderr).toContain("1 rule and 0 missing paths");
  await cli.json("sites", "remove", "new.example", "--confirm");
  expect(await cli.json("rules", "list")).toMatchObject([{ source: "/c" }]);
});
