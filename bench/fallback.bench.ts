// The fallback route with a large table, against an empty Express handler. Needs wrk.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { openDb } from "~/base/db/open.server";
import { readEnv } from "~/base/env.server";
import { BIN, listen, onSqlite, pathmend, scratchFolder } from "./support/processes";
import { compare, EMPTY_EXPRESS, MAX_UNANSWERED } from "./support/wrk";
import { checkTarget } from "./target";

const RULES = 100_000;
const RULES_ASKED = 1000;
const PATHS_MISSED = 200;
const ROUTE = "/api/sites/example.com/fallback";

const folder = scratchFolder();
const env = onSqlite(folder);
const { token } = pathmend<{ token: string }>(env, "token", "create", "--scope", "resolve", "--site", "example.com");

const rules = join(folder, "rules.csv");
const rows = Array.from({ length: RULES }, (_, n) => `/articles/${n}/an-old-address,/new/${n}`);
writeFileSync(rules, ["source,target", ...rows].join("\n"));
pathmend(env, "rules", "import", rules);
const published = pathmend<{ rules: number }>(env, "publish");
if (published.rules !== RULES) throw new Error(`${published.rules} rules were published.`);

// Every other request has a rule, out of some that are spread evenly over the table.
const script = join(folder, "visits.lua");
writeFileSync(
  script,
  `local n = 0
  local headers = {Authorization = "Bearer ${token}",
    ["User-Agent"] = "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0"}
  request = function()
    n = n + 1
    local turn = math.floor(n / 2)
    headers.Referer = "https://news.example/" .. n % 3
    headers["X-Original-URI"] = n % 2 == 0 and "/old/page-" .. turn % ${PATHS_MISSED}
      or "/articles/" .. turn % ${RULES_ASKED} * ${RULES / RULES_ASKED} .. "/an-old-address"
    return wrk.format("GET", nil, headers)
  end`,
);

const servers = {
  ours: await listen([BIN, "serve", "--port", "0"], env),
  empty: await listen(["-e", EMPTY_EXPRESS], env),
};
// wrk takes a 404 for a failure. A request that really failed shows below, as one that was not counted.
const answered = await compare("fallbacks", servers, ROUTE, ["-s", script], { percent: 90, mayRefuse: true });
await Promise.all([servers.ours.stop(), servers.empty.stop()]);

const db = await openDb(readEnv(env));
const misses = (await db.read.missDay.aggregate({ _sum: { middleware: true } }))._sum.middleware ?? 0;
const hits = (await db.read.ruleDay.aggregate({ _sum: { middleware: true } }))._sum.middleware ?? 0;
await db.close();
const unanswered = misses + hits - answered;
checkTarget(
  `all are counted, and half are redirected: ${answered} answered, ${misses} misses and ${hits} rule hits stored`,
  unanswered >= 0 && unanswered <= MAX_UNANSWERED && Math.abs(misses - hits) <= MAX_UNANSWERED,
);
