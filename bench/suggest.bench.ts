// Suggestions: speed beside three libraries on the gwern site, then speed and memory on a large site with content.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { closest } from "fastest-levenshtein";
import type { Rule } from "~client/table";
import { spread } from "~/base/spread";
import { offersFor } from "~/engine/clusters/pattern-set";
import { replay } from "~/engine/suggest/replay";
import { createSuggester } from "~/engine/suggest/suggester";
import { rulesOf } from "../scripts/train/evaluate";
import { Random } from "../scripts/train/random";
import type { Migration } from "./suggest-migration";
import { LIBRARIES, type Rank, type Site, sitesOfPaths } from "./support/libraries";
import { checkTarget } from "./target";

const SPEED_UP = 40;
const GROWTH = { pages: 10, time: 3 };
const WITH_CONTENT = { pages: 100_000, paths: 50_000, perSecond: 1000, megabytes: 600 };
const ROUNDS = 3;
/** The libraries scan every page, so they get an even sample of a large site's cases. */
const TIMED_SAMPLE = 40;
const MISSES_TO_GROUP = 100_000;

const pathsOf = ({ cases }: Site): string[] => cases.map(({ path }) => path);

function pathmend(site: Site, rules: Rule[] = []): Rank {
  const suggester = createSuggester({ pages: site.pages.map((path) => ({ path })), rules, openMisses: pathsOf(site) });
  return (path) => suggester.suggest(path).suggestions.map(({ target }) => target);
}

function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The best of a few rounds. */
function time(setUp: () => Rank, paths: string[], rounds = ROUNDS) {
  const runs = Array.from({ length: rounds }, () => {
    let rank: Rank;
    const setUpMs = milliseconds(() => (rank = setUp()));
    return { setUpMs, pathMs: milliseconds(() => paths.forEach((path) => rank(path))) / paths.length };
  });
  return runs.sort((a, b) => a.setUpMs - b.setUpMs + (a.pathMs - b.pathMs) * paths.length)[0]!;
}

/** Copies of each page under other folders, with one word changed, so that common tokens get ten times as common. */
function grown(site: Site): Site {
  const random = new Random(1);
  const words = site.pages.flatMap((page) => page.match(/[a-z]{4,}/g) ?? []);
  const copyOf = (page: string, copy: number) =>
    `/part${copy}${page.replace(/[a-z]{4,}(?=[^/]*$)/, random.pick(words))}`;
  const copies = Array.from({ length: GROWTH.pages - 1 }, (_, copy) => site.pages.map((page) => copyOf(page, copy)));
  return { ...site, pages: [...site.pages, ...copies.flat()] };
}

function compareSpeed(site: Site): void {
  const paths = pathsOf(site);
  const sample = spread(paths, TIMED_SAMPLE);
  const large = grown(site);
  const scan = time(() => (path) => [closest(path, site.pages)], sample);
  const cold = time(() => pathmend(site), paths);
  const warm = time(() => pathmend(site, rulesOf(site)), paths);
  const tenfold = time(() => pathmend(large), paths);
  const rows = {
    "fastest-levenshtein": scan,
    didyoumean2: time(() => LIBRARIES.didyoumean2!(site), sample, 1),
    "Fuse.js": time(() => LIBRARIES["Fuse.js"]!(site), sample, 1),
    Pathmend: cold,
    [`Pathmend, ${site.approved.length} rules`]: warm,
    [`Pathmend, ${large.pages.length} pages`]: tenfold,
  };
  console.log(`Speed on ${site.pages.length} pages`);
  const show = ({ setUpMs, pathMs }: typeof scan) => ({
    "set-up ms": Math.round(setUpMs),
    "paths/s": Number((1000 / pathMs).toPrecision(3)),
    "× scan": Number((scan.pathMs / pathMs).toFixed(2)),
  });
  console.table(Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, show(row)])));

  for (const [name, { setUpMs, pathMs }] of Object.entries({ "with no rules": cold, "with rules": warm })) {
    const speedUp = scan.pathMs / (pathMs + setUpMs / paths.length);
    checkTarget(`${SPEED_UP} times a full scan ${name}, set-up included: ${speedUp.toFixed(1)}`, speedUp >= SPEED_UP);
  }
  const growth = tenfold.pathMs / cold.pathMs;
  checkTarget(
    `at most ${GROWTH.time} times as long at ${GROWTH.pages} times the pages: ${growth.toFixed(2)}`,
    growth <= GROWTH.time,
  );
}

/** In a process of its own, so that the memory is its alone. */
function migrate(pages: number, paths: number): Migration {
  const script = fileURLToPath(new URL("suggest-migration.ts", import.meta.url));
  const args = [...process.execArgv, script, String(pages), String(paths)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })) as Migration;
}

function timeLargeSite(): void {
  const { pages, paths, perSecond, megabytes } = WITH_CONTENT;
  const site = migrate(pages, paths);
  console.log("\nA made-up site with content, where each path has a former page");
  console.table([site]);
  const speed = Math.round(paths / site.seconds);
  checkTarget(`${perSecond} paths a second among ${pages} pages, set-up included: ${speed}`, speed >= perSecond);
  checkTarget(`under ${megabytes} MB there: ${site.megabytes}`, site.megabytes < megabytes);
}

function timeOtherWork(site: Site): void {
  const pages = site.pages.map((path) => ({ path }));
  const misses = Array.from({ length: MISSES_TO_GROUP }, (_, at) => {
    const target = site.pages[at % site.pages.length]!;
    return {
      path: `/old${Math.floor(at / site.pages.length)}${target}`,
      kind: "page",
      target,
      score: 0.9,
      isNearTie: false,
    };
  });
  const rank = pathmend(site);
  const longPath = site.pages.join("").slice(0, 2000);
  console.log(`Grouping ${MISSES_TO_GROUP} misses: ${milliseconds(() => offersFor(misses, site.pages)).toFixed(0)} ms`);
  console.log(
    `Replaying ${site.approved.length} decisions: ${milliseconds(() => replay({ pages, rules: rulesOf(site) })).toFixed(0)} ms`,
  );
  console.log(
    `A path of ${longPath.length} characters: ${time(() => rank, new Array<string>(100).fill(longPath)).pathMs.toFixed(2)} ms`,
  );
}

const traffic = sitesOfPaths().find(({ group }) => group === "traffic")!;
compareSpeed(traffic);
timeOtherWork(traffic);
timeLargeSite();
