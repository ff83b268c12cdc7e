// Debian's PostgreSQL, with a self-signed certificate, and its PgBouncer in transaction mode.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { databaseOutage } from "~/base/database-outage";
import { openDb } from "~/base/db/open.server";
import { query } from "~/base/db/sql";
import { lockSite } from "~/steps/sites/lock.server";
import { ensureSite } from "~/steps/sites/sites.server";
import { line } from "../../support/intake";
import { setUpNothing } from "../../support/setup";
import { newStorage } from "../../support/storage";

const folder = mkdtempSync(join(tmpdir(), "pathmend-postgresql-"));
const ports = { direct: 0, pooled: 0 };
let bouncer;

/** Neither server runs as root. */
const idOf = (flag) => Number(execFileSync("id", [flag, "postgres"]));
const owner = { cwd: folder, ...(process.getuid() === 0 && { uid: idOf("-u"), gid: idOf("-g") }) };
const postgres = (program, ...args) => {
  const bin = `/usr/lib/postgresql/${Math.max(...readdirSync("/usr/lib/postgresql").map(Number))}/bin`;
  execFileSync(join(bin, program), ["--pgdata=data", ...args], { ...owner, stdio: "ignore" });
};
const psql = (sql, database = "postgres", port = ports.direct) =>
  String(execFileSync("psql", ["-qAt", `postgres://admin@127.0.0.1:${port}/${database}`, "-c", sql])).trim();

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

beforeAll(async () => {
  Object.assign(ports, { direct: await freePort(), pooled: await freePort() });
  if (owner.uid) execFileSync("chown", ["postgres", folder]);
  postgres("initdb", "--username=admin", "--auth=trust", "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync");
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=db.example";
  execFileSync("openssl", `${request} -keyout data/server.key -out data/server.crt`.split(" "), {
    ...owner,
    stdio: "ignore",
  });
  writeFileSync(join(folder, "data/pg_hba.conf"), "host all guarded all scram-sha-256\nhost all all all trust\n");
  postgres("pg_ctl", "start", "--wait", "--log=log", `--options=-p ${ports.direct} -h 127.0.0.1 -k ${folder} -l -F`);
  psql(`CREATE ROLE "Web-App" LOGIN; CREATE ROLE guest LOGIN; CREATE ROLE guarded LOGIN PASSWORD 'right'`);

  writeFileSync(join(folder, "users"), '"admin" ""\n"Web-App" ""\n');
  writeFileSync(
    join(folder, "pgbouncer.ini"),
    `[databases]\n* = host=127.0.0.1 port=${ports.direct}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${ports.pooled}
unix_socket_dir =\nauth_type = trust\nauth_file = users\npool_mode = transaction\ndefault_pool_size = 4\n`,
  );
  bouncer = spawn("/usr/sbin/pgbouncer", ["pgbouncer.ini"], { ...owner, stdio: "ignore" });
  await vi.waitFor(() => psql("SELECT 1", "postgres", ports.pooled), { timeout: 20_000, interval: 500 });
}, 120_000);

afterAll(async () => {
  if (bouncer?.kill()) await once(bouncer, "exit");
  postgres("pg_ctl", "stop", "--mode=immediate");
  rmSync(folder, { recursive: true });
});

let databases = 0;
function newDatabase({ user = "admin", port = ports.direct, search = "" } = {}) {
  const name = `db${++databases}`;
  psql(`CREATE DATABASE ${name}`);
  return { name, url: `postgres://${user}@127.0.0.1:${port}/${name}${search}` };
}

const on = (url) => setUpNothing({ DATABASE_URL: url }, newStorage({ postgres: false })).pathmend;

async function open(url) {
  const db = await openDb({ DATABASE_URL: url, PATHMEND_DATA: folder });
  onTestFinished(() => db.close());
  return db;
}

test("behind PgBouncer, a role with a schema of its own imports, publishes, serves, backs up and restores", async () => {
  const { name, url } = newDatabase({ user: "Web-App", port: ports.pooled });
  psql(`CREATE SCHEMA AUTHORIZATION "Web-App"`, name);
  const pathmend = on(url);
  expect(await pathmend.json("import", pathmend.file("access.log", line("/old")))).toMatchObject({ misses: 1 });
  await pathmend.json("rules", "add", "/old", "/new");
  await pathmend.json("publish");
  const backup = join(pathmend.folder, "backup.db");
  await pathmend.json("backup", backup);
  await pathmend.json("restore", backup, "--replace");
  const { token } = await pathmend.json("token", "create", "--scope", "read");
  const server = await pathmend.serve();
  const table = await fetch(`${server.url}/api/sites/default/table.json`, {
    headers: { authorization: `Bearer ${token}` },
  });
  expect(await table.json()).toMatchObject({ rules: [{ source: "/old", target: "/new" }] });
  expect(psql(`SELECT DISTINCT schemaname FROM pg_tables WHERE tableowner = 'Web-App'`, name)).toBe("Web-App");
}, 180_000);

test("behind PgBouncer, writers take turns, and one that waits too long for a lock gives up", async () => {
  const db = await open(newDatabase({ port: ports.pooled }).url);
  const { id } = await ensureSite(db, "example.com");
  const turns = await Promise.all(Array.from({ length: 30 }, () => db.write((tx) => lockSite(tx, id))));
  expect(new Set(turns).size).toBe(30);
  const error = await db.write(async (tx) => {
    await lockSite(tx, id);
    return db.write((other) => lockSite(other, id)).catch((error) => error);
  });
  expect(databaseOutage(error)).toMatch(/is locked/);
  expect(await query(db.read, `SELECT current_setting('lock_timeout') AS "wait"`)).toEqual([{ wait: "0" }]);
}, 60_000);

test.each([
  ["require", "direct", true],
  ["prefer", "direct", true],
  [`verify-ca&sslrootcert=${folder}/data/server.crt`, "direct", true],
  ["disable", "direct", false],
  ["prefer", "pooled", false],
])("sslmode=%s connects %s as psql would", async (mode, way, ssl) => {
  const db = await open(newDatabase({ port: ports[way], search: `?sslmode=${mode}` }).url);
  expect(await query(db.read, `SELECT "ssl" FROM pg_stat_ssl WHERE "pid" = pg_backend_pid()`)).toEqual([{ ssl }]);
});

test.each([
  ["a self-signed certificate", () => newDatabase({ search: "?sslmode=verify-full" }).url, /self.signed.*sslrootcert/],
  ["no TLS", () => newDatabase({ port: ports.pooled, search: "?sslmode=require" }).url, /does not support SSL/],
  ["a wrong password", () => newDatabase({ user: "guarded:secret" }).url, /password authentication failed.*Check/],
  ["no such database", () => `${newDatabase().url}x`, /does not exist\. Create it/],
  ["no right to make tables", () => newDatabase({ user: "guest" }).url, /permission denied for schema public/],
  ["no schema", () => newDatabase({ search: "?options=-csearch_path%3Dnone" }).url, /names no schema/],
  ["a password with a #", () => newDatabase({ user: "admin:secret#" }).url, /Percent-encode/],
  [
    "a table that is gone",
    async () => {
      const { name, url } = newDatabase();
      await open(url);
      psql(`DROP TABLE "HistoryEntry"`, name);
      return url;
    },
    /HistoryEntry.*does not exist/,
  ],
])("%s is told in one line", { timeout: 60_000 }, async (_, makeUrl, cause) => {
  const { code, stderr } = await on(await makeUrl()).run(["rules", "add", "/old", "/new"]);
  expect(stderr).toMatch(/^pathmend: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toContain("secret");
  expect(code).toBe(1);
});

test.each([
  ["is no database", (pathmend) => pathmend.file("pathmend.db", "text ".repeat(1000)), /not a database\. Move/],
  ["is a folder", (pathmend) => execFileSync("mkdir", [join(pathmend.folder, "pathmend.db")]), /Cannot open/],
])("a SQLite file that %s is told in one line", async (_, spoil, cause) => {
  const pathmend = on("");
  spoil(pathmend);
  const { stderr } = await pathmend.run(["rules", "list"]);
  expect(stderr).toMatch(/^pathmend: .*\n$/);
  expect(stderr).toMatch(cause);
});
