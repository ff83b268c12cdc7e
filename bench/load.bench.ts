// wrk on loopback, against Pathmend and an empty Express handler in turn. Needs wrk.
import { execFile, execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { openDb } from "~/base/db/open.server";
import { readEnv } from "~/base/env.server";
import { BIN, listen, type Listening, onSqlite, pathmend, quantile, scratchFolder } from "./support/processes";
import { checkTarget } from "./target";

const CONNECTIONS = 32;
const ROUNDS = 5;
const ROUND_SECONDS = 3;
const SOAK_SAMPLES = 30;
const SOAK_MAX_PATHS = 5000;
const BEACON = "/api/sites/example.com/beacon";
const TABLE = "/api/sites/example.com/table.json";

const EMPTY_EXPRESS = `
  const app = require("express")().disable("x-powered-by");
  app.post("/api/sites/:site/beacon", (request, response) => response.status(204).end());
  app.get("/api/sites/:site/table.json", (request, response) => response.status(304).end());
  const server = app.listen(0, "127.0.0.1", () => console.log("http://127.0.0.1:" + server.address().port));`;

const folder = scratchFolder();
const env = { ...onSqlite(folder), PATHMEND_CLIENT_RATE: "1000000000", PATHMEND_SITE_RATE: "1000000000" };

/** wrk's options for beacons whose path is this Lua expression. */
function beacons(name: string, path: string): string[] {
  const script = join(folder, `${name}.lua`);
  writeFileSync(
    script,
    `local n = 0
    local headers = {["Content-Type"] = "text/plain", Origin = "https://example.com",
      ["User-Agent"] = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0"}
    request = function()
      n = n + 1
      local body = '{"url":"https://example.com' .. ${path} .. '","referrer":"https://news.example/' .. n % 3 .. '"}'
      return wrk.format("POST", nil, headers, body)
    end`,
  );
  return ["-s", script];
}

async function wrk(url: string, options: string[], { mayRefuse = false } = {}) {
  const { stdout } = await promisify(execFile)("wrk", [
    "-t1",
    `-c${CONNECTIONS}`,
    `-d${ROUND_SECONDS}s`,
    ...options,
    url,
  ]);
  if (!mayRefuse && /Non-2xx|Socket errors/.test(stdout)) throw new Error(`Requests failed:\n${stdout}`);
  const figure = (pattern: RegExp) => Number(pattern.exec(stdout)?.[1]);
  return { rate: figure(/Requests\/sec:\s*([\d.]+)/), answered: figure(/(\d+) requests in/) };
}

/** The first round only warms up. */
async function compare(name: string, servers: { ours: Listening; empty: Listening }, path: string, options: string[]) {
  const rounds = [];
  for (let round = 0; round <= ROUNDS; round++) {
    rounds.push({
      empty: await wrk(servers.empty.url + path, options),
      ours: await wrk(servers.ours.url + path, options),
    });
  }
  const timed = rounds.slice(1);
  const [empty = 0, ours = 0] = (["empty", "ours"] as const).map((side) =>
    quantile(
      timed.map((round) => round[side].rate),
      0.5,
    ),
  );
  console.log(`${name}: ${ours.toFixed(0)} a second; empty Express ${empty.toFixed(0)} (median of ${ROUNDS})`);
  checkTarget(`${name} at 70% or more of an empty handler: ${((100 * ours) / empty).toFixed(0)}%`, ours >= 0.7 * empty);
  return rounds.reduce((sum, round) => sum + round.ours.answered, 0);
}

async function stored(data: NodeJS.ProcessEnv) {
  const db = await openDb(readEnv(data));
  const { _sum } = await db.read.missDay.aggregate({ _sum: { beacon: true } });
  const paths = await db.read.miss.count();
  await db.close();
  return { beacons: _sum.beacon ?? 0, paths };
}

async function measureRates(): Promise<void> {
  const { token } = pathmend<{ token: string }>(env, "token", "create", "--scope", "read", "--site", "example.com");
  pathmend(env, "rules", "add", "/old", "/new");
  pathmend(env, "publish");
  const servers = {
    ours: await listen([BIN, "serve", "--port", "0"], env),
    empty: await listen(["-e", EMPTY_EXPRESS], env),
  };

  const Authorization = `Bearer ${token}`;
  const etag = (await fetch(servers.ours.url + TABLE, { headers: { Authorization } })).headers.get("etag") ?? "";
  const headers = { Authorization, "If-None-Match": etag, "Pathmend-Resolver": "bench", "Pathmend-Version": "1" };
  if ((await fetch(servers.ours.url + TABLE, { headers })).status !== 304) throw new Error("A poll did not get a 304.");
  await compare(
    "304 polls",
    servers,
    TABLE,
    Object.entries(headers).flatMap((header) => ["-H", header.join(": ")]),
  );

  const answered = await compare("beacons", servers, BEACON, beacons("usual", `'/old/page-' .. n % 200`));
  await Promise.all([servers.ours.stop(), servers.empty.stop()]);
  // When a round ends, wrk walks away from one request on each connection.
  const counted = (await stored(env)).beacons;
  const isExact = counted >= answered && counted <= answered + CONNECTIONS * (ROUNDS + 1);
  checkTarget(`all beacons are counted: ${answered} answered, ${counted} stored`, isExact);
}

/** Every beacon has a path never seen before, which is the hardest case for memory and storage. */
async function soak(): Promise<void> {
  const data = { ...env, PATHMEND_DATA: join(folder, "soak"), PATHMEND_MAX_PATHS: String(SOAK_MAX_PATHS) };
  const server = await listen([BIN, "serve", "--port", "0"], data);
  const megabytes: number[] = [];
  let answered = 0;
  for (let sample = 0; sample < SOAK_SAMPLES; sample++) {
    const options = beacons("flood", `'/flood/${sample}-' .. n`);
    answered += (await wrk(`${server.url}/api/sites/default/beacon`, options, { mayRefuse: true })).answered;
    megabytes.push(Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.child.pid)])) / 1024);
  }
  await server.stop();
  const third = (n: number) => quantile(megabytes.slice((n * SOAK_SAMPLES) / 3, ((n + 1) * SOAK_SAMPLES) / 3), 0.5);
  const thirds = [0, 1, 2].map((n) => third(n).toFixed(0)).join(", ");
  console.log(`Soak: ${answered} unique paths in ${SOAK_SAMPLES * ROUND_SECONDS} s; ${thirds} MB in its thirds`);
  checkTarget("memory in the last third is within 10% of the middle third", third(2) <= third(1) * 1.1);
  const { paths } = await stored(data);
  checkTarget(`stored paths stay within ${SOAK_MAX_PATHS}: ${paths}`, paths > 0 && paths <= SOAK_MAX_PATHS);
}

await measureRates();
await soak();
