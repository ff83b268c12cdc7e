import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tableShapes } from "~/base/db/backup/tables.server";
import { openDb } from "~/base/db/open.server";
import { execute, query } from "~/base/db/sql";
import { setUp } from "../../support/setup";
import { root } from "../../support/shared";
import { newStorage } from "../../support/storage";

const SQL_TYPES = {
  Int: "INTEGER",
  String: "TEXT",
  Boolean: "BOOLEAN",
  Float: "DOUBLE PRECISION",
  DateTime: "TIMESTAMP",
};

function modelsInSchema() {
  const folder = join(root, "prisma/schema");
  const schema = readdirSync(folder)
    .map((file) => readFileSync(join(folder, file), "utf8"))
    .join("\n");
  return [...schema.matchAll(/^model (\w+) \{([^]*?)^\}/gm)].map(([, name, body]) => {
    const fields = [...body.matchAll(/^ +(\w+) +(Int|String|Boolean|Float|DateTime)\b(\??)(.*)$/gm)];
    const marked = (mark: string) => [
      ...fields.filter((field) => field[4].includes(` @${mark}`)).map((field) => field[1]),
      ...[...body.matchAll(new RegExp(`@@${mark}\\(\\[(.*)\\]`, "g"))].map((match) => match[1]),
    ];
    return {
      name,
      columns: fields.map(([, column, type, optional]) => `${column} ${SQL_TYPES[type]}${optional}`).sort(),
      key: marked("id")[0],
      indexes: [...marked("unique").map((columns) => `unique ${columns}`), ...marked("index")].sort(),
    };
  });
}

test("the migrations make the tables, columns, keys and indexes of the schema", async () => {
  const { db } = await setUp({ storage: newStorage({ postgres: false }) });
  const models = modelsInSchema();
  expect((await tableShapes(db.read)).map(({ name }) => name).sort()).toEqual(
    models
      .map(({ name }) => name)
      .filter((name) => name !== "JobLease")
      .sort(),
  );
  for (const model of models) {
    const columns = await query(db.read, `SELECT * FROM pragma_table_info($1)`, model.name);
    const indexSql = `SELECT l."unique", (SELECT group_concat(name, ', ') FROM pragma_index_info(l.name)) AS "columns" FROM pragma_index_list($1) l WHERE origin <> 'pk'`;
    expect({
      name: model.name,
      columns: columns.map(({ name, type, notnull, pk }) => `${name} ${type}${notnull || pk ? "" : "?"}`).sort(),
      key: columns
        .filter(({ pk }) => pk)
        .sort((a, b) => a.pk - b.pk)
        .map(({ name }) => name)
        .join(", "),
      indexes: (await query(db.read, indexSql, model.name))
        .map((index) => (index.unique ? "unique " : "") + index.columns)
        .sort(),
    }).toEqual(model);
  }
});

test("data from a newer version is refused, and left as it is", async () => {
  const { db, pathmend } = await setUp();
  await db.write((tx) => execute(tx, `INSERT INTO "Migration" ("name") VALUES ('9999_future.sql')`));
  const { code, stderr } = await pathmend.run(["rules", "add", "/a", "/b"]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/newer Pathmend.*9999_future\.sql/);
  expect(await db.read.rule.count()).toBe(0);
});

test("connections that open an empty database together migrate it once", async ({ onTestFinished }) => {
  const storage = newStorage();
  const all = await Promise.all([1, 2, 3].map(() => openDb(storage.variables)));
  onTestFinished(() => Promise.all(all.map((db) => db.close())).then(storage.remove));
  const applied = await query(all[0].read, `SELECT "name" FROM "Migration" ORDER BY "name"`);
  expect(applied.map(({ name }) => name)).toEqual(readdirSync(join(root, "prisma/migrations")).sort());
});
