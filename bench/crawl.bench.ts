// Whole processes against a real nginx on loopback, with no rate limit.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CrawlResult } from "~/steps/pages/crawl/result";
import { madeUpWords } from "./support/made-up-text";
import { measured } from "./support/measure";
import { startNginx } from "./support/nginx";
import { onSqlite, quantile, scratchFolder } from "./support/processes";
import { checkTarget } from "./target";

const MANUAL = "/usr/share/doc/postgresql-doc-15/html";
const RUNS = 5;
const CHILDREN = 10;

const crawl = (data: string, url: string) => measured<CrawlResult>(onSqlite(data), "crawl", url, "--rate", "0");

function wget(url: string): number {
  const startedAt = performance.now();
  const { status, error } = spawnSync("wget", ["-q", "-r", "--no-proxy", url], { cwd: scratchFolder() });
  // 8 only says that some link was broken.
  if (status !== 0 && status !== 8) throw error ?? new Error(`wget ended with ${status}.`);
  return (performance.now() - startedAt) / 1000;
}

async function manual(): Promise<void> {
  const nginx = await startNginx(scratchFolder(), `root ${MANUAL};`);
  try {
    const runs = Array.from({ length: RUNS }, () => {
      const data = scratchFolder();
      return { data, ours: crawl(data, nginx.url), theirs: wget(nginx.url) };
    });
    const [ours = 0, theirs = 0] = [runs.map((run) => run.ours.seconds), runs.map((run) => run.theirs)].map((all) =>
      quantile(all, 0.5),
    );
    const before = nginx.log().length;
    const again = crawl(runs[0]?.data ?? "", nginx.url);
    const unchanged =
      nginx
        .log()
        .slice(before)
        .match(/" 304 /g)?.length ?? 0;
    console.log(
      `PostgreSQL's manual, ${again.result.pages} pages: ${ours.toFixed(2)} s, wget -r ${theirs.toFixed(2)} s; again ${again.seconds.toFixed(2)} s`,
    );
    checkTarget(`at most twice the time of wget -r (${(ours / theirs).toFixed(2)} times)`, ours <= 2 * theirs);
    checkTarget(
      `a second crawl gets 304s (${unchanged})`,
      unchanged >= again.result.pages && again.result.changed === 0,
    );
  } finally {
    await nginx.stop();
  }
}

/** A tree, in which each page also has a menu and links across. */
function writeSite(pages: number): string {
  const root = scratchFolder();
  const pathOf = (page: number): string =>
    page === 0 ? "/index.html" : `/${page % 200}/${madeUpWords(page, 2).join("-")}-${page}.html`;
  const linksTo = (targets: number[]): string =>
    targets.map((page) => `<li><a href="${pathOf(page)}">${madeUpWords(page, 2).join(" ")}</a>`).join("");
  const menu = `<nav><ul>${linksTo(Array.from({ length: CHILDREN }, (_, i) => i))}</ul></nav>`;
  for (let folder = 0; folder < 200; folder++) mkdirSync(join(root, String(folder)));
  for (let page = 0; page < pages; page++) {
    const children = Array.from({ length: CHILDREN }, (_, i) => page * CHILDREN + i + 1).filter(
      (child) => child < pages,
    );
    const across = [7919, 104_729, 15_485_863].map((step) => (page * step + 1) % pages);
    const title = madeUpWords(page, 4).join(" ");
    const body = `${menu}<h1>${title}</h1><p>${madeUpWords(-page, 400).join(" ")}</p><ul>${linksTo([...children, ...across])}</ul>`;
    writeFileSync(
      join(root, pathOf(page)),
      `<!doctype html><html lang="en"><title>${title} | Acme</title>${body}<footer>Acme</footer>`,
    );
  }
  return root;
}

async function madeUp(pages: number) {
  const nginx = await startNginx(scratchFolder(), `root ${writeSite(pages)};`);
  try {
    const run = crawl(scratchFolder(), nginx.url);
    if (run.result.pages < pages) throw new Error(`Only ${run.result.pages} of ${pages} pages were found.`);
    console.log(`${pages} made-up pages: ${run.seconds.toFixed(1)} s, ${run.megabytes} MB`);
    return run;
  } finally {
    await nginx.stop();
  }
}

await manual();
const [small, large] = [await madeUp(10_000), await madeUp(100_000)];
checkTarget(
  `ten times the pages in at most 12 times as long (${(large.seconds / small.seconds).toFixed(1)})`,
  large.seconds <= 12 * small.seconds,
);
checkTarget("100,000 pages in under 500 MB", large.megabytes < 500);
