// The dashboard over HTTP, on a site with gwern's pages and rules and 100,000 distinct misses over 90 days.
import { execFileSync } from "node:child_process";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DAY_MS, isoDate, today } from "~/base/days";
import { openDb, sqliteFile } from "~/base/db/open.server";
import { readEnv } from "~/base/env.server";
import { createSetupLink } from "~/steps/access/links.server";
import { BIN, listen, onSqlite, pathmend, quantile, scratchFolder } from "./support/processes";
import { checkTarget, sharedFile } from "./target";

const MISSES = 100_000;
const DAYS = 90;
const ROUNDS = 100;
const PAGES_FILE = sharedFile("data/sites/gwern/pages.txt");
const AGENTS = ["Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0", "Googlebot/2.1", "curl/8"];

let seed = 1;
const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
const pick = <T>(items: T[]): T => items[Math.floor(random() ** 2 * items.length)]!;

/** Real pages with two letters typed wrongly, so that each is ranked in earnest. */
function missingPaths(): string[] {
  const pages = new Set(readFileSync(PAGES_FILE, "utf8").split("\n"));
  const plain = [...pages].filter((page) => /^[\w/.-]{12,}$/.test(page));
  const paths = new Set<string>();
  while (paths.size < MISSES) {
    const page = plain[Math.floor(random() * plain.length)] ?? "";
    const at = 2 + Math.floor(random() * (page.length - 8));
    const path = page.slice(0, at) + random().toString(36).slice(2, 4) + page.slice(at + 1);
    if (!pages.has(path)) paths.add(path);
  }
  return [...paths];
}

function logOf(paths: string[]): string {
  const requests = [...paths, ...Array.from({ length: 4 * MISSES }, () => pick(paths))].map((path) => ({
    path,
    ago: random() * DAYS * DAY_MS,
  }));
  const lines = requests
    .sort((a, b) => b.ago - a.ago)
    .map(({ path, ago }, i) => {
      const [, day, month, year, time] = new Date(Date.now() - ago).toUTCString().split(" ");
      const referrer =
        random() < 0.3
          ? `https://${pick(["example.com", "www.google.com", "chatgpt.com", "forum.example"])}/${i % 500}`
          : "-";
      return `192.0.2.1 - - [${day}/${month}/${year}:${time} +0000] "GET ${path} HTTP/1.1" 404 ${i} "${referrer}" "${pick(AGENTS)}"\n`;
    });
  return lines.join("");
}

const folder = scratchFolder();
const env = { ...onSqlite(folder), PATHMEND_LOG_LEVEL: "warn" };
const paths = missingPaths();
writeFileSync(join(folder, "access.log"), logOf(paths));
pathmend(env, "pages", "add", PAGES_FILE, "--site", "example.com");
pathmend(env, "rules", "import", sharedFile("data/sites/gwern/approved.csv"));
pathmend(env, "import", join(folder, "access.log"));

const db = await openDb(readEnv(env));
const rankingStart = performance.now();
const server = await listen([BIN, "serve", "--port", "0"], env);
while (await db.read.site.count({ where: { rankedRevision: 0 } })) await new Promise((wake) => setTimeout(wake, 500));
console.log(
  `${await db.read.miss.count()} misses in ${await db.read.missDay.count()} daily counts; first ranked in ${((performance.now() - rankingStart) / 1000).toFixed(0)} s`,
);

const origin = server.url;
const body = new URLSearchParams({ email: "bench@example.com", password: "for the benchmark" });
const joined = await fetch(origin + (await createSetupLink(db)), {
  method: "POST",
  body,
  headers: { origin },
  redirect: "manual",
});
const headers = {
  origin,
  cookie: joined.headers.get("set-cookie")?.split(";")[0] ?? "",
  "content-type": "application/json",
};

async function timed(path: string, change?: object): Promise<number> {
  const startedAt = performance.now();
  const response = await fetch(`${origin}/sites/example.com${path}`, {
    headers,
    redirect: "manual",
    ...(change && { method: "POST", body: JSON.stringify(change) }),
  });
  const text = await response.text();
  if (response.status !== 200) throw new Error(`${path} answered ${response.status}: ${text.slice(0, 300)}`);
  return performance.now() - startedAt;
}

const OVERVIEWS = ["", `?from=${isoDate(today() - DAYS)}`, `?from=${isoDate(today() - 6)}`];
const QUEUES = [
  "",
  "?page=40",
  "?sort=hits",
  "?verdict=confident",
  "?q=economics",
  "?source=ai",
  `?from=${isoDate(today() - 29)}`,
];
console.log(`The first page after the ranking: ${(await timed("")).toFixed(0)} ms`);

// As an editor works: each approval starts a new ranking in the background, and the pages are loaded meanwhile.
const times = { overview: [] as number[], queue: [] as number[], approval: [] as number[] };
for (let round = 0; round < ROUNDS; round++) {
  times.approval.push(
    await timed("/change", { intent: "approve", choices: [{ path: paths[round], target: "/index" }] }),
  );
  times.queue.push(await timed(`/queue${QUEUES[round % QUEUES.length]}`));
  times.overview.push(await timed(OVERVIEWS[round % OVERVIEWS.length] ?? ""));
}
for (const [name, limit] of [
  ["overview", 200],
  ["queue", 200],
  ["approval", 100],
] as const) {
  const [median, slow] = [quantile(times[name], 0.5), quantile(times[name], 0.95)];
  checkTarget(
    `${name} within ${limit} ms at the 95th percentile: ${slow.toFixed(0)} ms (median ${median.toFixed(0)})`,
    slow <= limit,
  );
}
const residentKb = Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.child.pid)]));
console.log(
  `Memory: ${(residentKb / 1024).toFixed(0)} MB. Database: ${(statSync(sqliteFile(folder)).size / 2 ** 20).toFixed(0)} MB`,
);
await db.close();
await server.stop();
