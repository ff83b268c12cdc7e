import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { execute } from "~/base/db/sql";
import { createToken } from "~/steps/access/tokens.server";
import { publish } from "~/steps/publish/publish.server";
import { addRule } from "~/steps/rules/edit.server";
import { lacksProgram } from "../support/shared";
import { newStorage, postgresUrl, psql } from "../support/storage";
import { setUpSite } from "../support/traffic";
import { cookieOf, postForm } from "../support/web";

/** `begin` gets the test's parts, and gives the function that ends the outage. */
async function expectTableThroughOutage(storage, begin) {
  const { db, site, env, pathmend, editing } = await setUpSite({ storage });
  await addRule(await editing(), { source: "/a", target: "/b" });
  await publish(await editing());
  const authorization = `Bearer ${await createToken(db, site.id, "admin")}`;
  const { url, child, setupLink } = await pathmend.serve();
  const cookie = cookieOf(await postForm(setupLink, { email: "ann@example.com", password: "long enough" }));

  const api = `${url}/api/sites/example.com`;
  const table = async () => (await (await fetch(`${api}/table.json`, { headers: { authorization } })).json()).rules;
  const post = async (address, headers, body) =>
    (
      await fetch(address, {
        method: "POST",
        headers: { ...headers, "content-type": "application/json" },
        body: JSON.stringify(body),
      })
    ).status;
  const writes = () =>
    Promise.all([
      post(`${api}/events`, { authorization }, { events: [{ url: "/x" }] }),
      post(
        `${url}/sites/example.com/change`,
        { cookie, origin: url },
        { intent: "add-rule", rule: { source: "/c", target: "/d" } },
      ),
    ]);
  const rules = await table();
  expect(rules).toHaveLength(1);

  const end = await begin({ db, env, child });
  expect(await writes()).toEqual([503, 503]);
  for (let poll = 0; poll < 4; poll++) {
    expect(await table()).toEqual(rules);
    // Past the time for which a site, a token and a table are cached.
    await new Promise((wake) => setTimeout(wake, 400));
  }
  await end();
  await expect.poll(writes, { timeout: 30_000 }).toEqual([200, 200]);
  expect(await pathmend.json("rules", "list")).toHaveLength(2);
}

const whileLocked =
  (statement) =>
  ({ db }) =>
    new Promise((locked) => {
      const held = db.write(async (tx) => {
        await execute(tx, statement);
        await new Promise((unlock) => locked(() => (unlock(), held)));
      });
    });

test("a locked SQLite gives 503 and recovers, while the table is served", () =>
  expectTableThroughOutage(newStorage({ postgres: false }), whileLocked(`UPDATE "Site" SET "id" = "id"`)));

test.skipIf(lacksProgram("prlimit"))(
  "a SQLite that cannot grow gives 503 and recovers, while the table is served",
  () =>
    expectTableThroughOutage(newStorage({ postgres: false }), async ({ child }) => {
      const limitFiles = (bytes) => execFileSync("prlimit", [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
      limitFiles(1);
      return () => limitFiles("unlimited");
    }),
);

test.runIf(postgresUrl)("a locked PostgreSQL gives 503 and recovers, while the table is served", () =>
  expectTableThroughOutage(newStorage(), whileLocked(`LOCK TABLE "Site", "Token", "PublishedTable"`)),
);

test.runIf(postgresUrl)("a PostgreSQL that drops its clients gives 503 and recovers, while the table is served", () =>
  expectTableThroughOutage(newStorage(), async ({ env }) => {
    const name = new URL(env.DATABASE_URL).pathname.slice(1);
    psql(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
    psql(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`);
    return () => psql(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  }),
);
