// wrk on loopback, against Pathmend and an empty Express handler in turn. Needs wrk.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openDb } from "~/base/db/open.server";
import { readEnv } from "~/base/env.server";
import { BIN, listen, onSqlite, pathmend, quantile, scratchFolder } from "./support/processes";
import { compare, EMPTY_EXPRESS, MAX_UNANSWERED, ROUND_SECONDS, wrk } from "./support/wrk";
import { checkTarget } from "./target";

const SOAK_SAMPLES = 30;
const SOAK_MAX_PATHS = 5000;
const BEACON = "/api/sites/example.com/beacon";
const TABLE = "/api/sites/example.com/table.json";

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
  const counted = (await stored(env)).beacons;
  const isExact = counted >= answered && counted <= answered + MAX_UNANSWERED;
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
