import { expect, test } from "vitest";
import { executeForRows, insertRows, query, queryTuples, selectInput } from "~/base/db/sql";
import { lockSite } from "~/steps/sites/lock.server";
import { setUp } from "../../support/setup";

const columns = { siteId: "INTEGER", path: "TEXT", isLive: "BOOLEAN", lastOkAt: "DOUBLE PRECISION", hits: "INTEGER" };

test("bulk rows keep their text, add up on conflict and come back as they went in", async () => {
  const { db, site } = await setUp();
  const paths = [`/it's "$1" GREATEST(`, "/tårta", "123"];
  const rows = paths.map((path) => [site.id, path, false, 1_432_000_000_123, 2]);
  const add = `("siteId", "path") DO UPDATE SET "hits" = "Page"."hits" + excluded."hits"`;
  for (let i = 0; i < 2; i++) await db.write((tx) => insertRows(tx, "Page", columns, rows, add));
  const update = `UPDATE "Page" SET "title" = $2 FROM (${selectInput({ path: "TEXT" })}) AS i WHERE "Page"."path" = i."path"`;
  expect(await db.write((tx) => executeForRows(tx, update, [["/tårta"]], "Cake"))).toBe(1);

  const tuples = await queryTuples(db.read, `"path", "hits", "lastOkAt"`, `"Page" WHERE "siteId" = $1`, site.id);
  expect(tuples.sort()).toEqual(paths.map((path) => [path, 4, 1_432_000_000_123]).sort());
  expect(await query(db.read, `SELECT SUM("hits") AS "n" FROM "Page"`)).toEqual([{ n: 12 }]);
  expect(await db.read.page.findFirst({ where: { title: "Cake" } })).toMatchObject({ path: "/tårta", isLive: false });
});

test("a transaction that fails leaves nothing, and the next one works", async () => {
  const { db, site } = await setUp();
  const failing = db.write(async (tx) => {
    await lockSite(tx, site.id);
    await tx.site.create({ data: { host: site.host, createdAt: 0 } });
  });
  await expect(failing).rejects.toThrow(/Unique/);
  const sequence = await Promise.all([1, 2, 3].map(() => db.write((tx) => lockSite(tx, site.id))));
  expect(sequence.sort()).toEqual([1, 2, 3]);
});
