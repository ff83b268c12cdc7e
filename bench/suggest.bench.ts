// Suggestions: speed beside three libraries on the gwern site, then speed and memory on large sites with content.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import didYouMean, { ReturnTypeEnums } from "didyoumean2";
import { closest, distance } from "fastest-levenshtein";
import Fuse from "fuse.js";
import type { Rule } from "~client/table";
import { spread } from "~/base/spread";
import { groupMisses } from "~/engine/clusters/group";
import { replay } from "~/engine/suggest/replay";
import { createSuggester } from "~/engine/suggest/suggester";
import { MAX_SUGGESTIONS } from "~/engine/suggest/types";
import { rulesOf } from "../scripts/train/evaluate";
import { figuresOf } from "../scripts/train/figures";
import { Random } from "../scripts/train/random";
import { GROUPS, readSites, type LabelledSite } from "../scripts/train/sites";
import type { Migration } from "./suggest-migration";
import { checkTarget, sharedFile } from "./target";

const SPEED_UP = 40;
const GROWTH = { pages: 10, time: 3 };
const WITH_CONTENT = { pages: 100_000, paths: 50_000, perSecond: 1000, megabytes: 600 };
const PLAN = { small: 5000, large: 50_000, time: 12, megabytes: 1000 };
const ROUNDS = 3;
/** The libraries scan every page, so they get an even sample of a large site's cases. */
const TIMED_SAMPLE = 40;
const SCORED_SAMPLE = 200;
const MISSES_TO_GROUP = 100_000;

type Rank = (path: string) => string[];
type Site = Omit<LabelledSite, "pages"> & { pages: string[] };

const pathsOf = ({ cases }: Site): string[] => cases.map(({ path }) => path);

function pathmend(site: Site, rules: Rule[] = []): Rank {
  const suggester = createSuggester({ pages: site.pages.map((path) => ({ path })), rules, openMisses: pathsOf(site) });
  return (path) => suggester.suggest(path).suggestions.map(({ target }) => target);
}

/** Each with its default settings. */
const LIBRARIES: Record<string, (site: Site) => Rank> = {
  "fastest-levenshtein":
    ({ pages }) =>
    (path) =>
      pages
        .map((page) => ({ page, edits: distance(path, page) }))
        .sort((a, b) => a.edits - b.edits)
        .map(({ page }) => page),
  didyoumean2:
    ({ pages }) =>
    (path) =>
      didYouMean(path, pages, { returnType: ReturnTypeEnums.ALL_SORTED_MATCHES }),
  "Fuse.js": ({ pages }) => {
    const fuse = new Fuse(pages);
    return (path) => fuse.search(path, { limit: MAX_SUGGESTIONS }).map(({ item }) => item);
  },
};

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

function compareAccuracy(sites: Site[]): void {
  const accuracyOf = (setUp: (site: Site) => Rank, group: string) => {
    const marked = sites
      .filter((site) => site.group === group)
      .flatMap((site) => {
        const rank = setUp(site);
        return spread(
          site.cases.filter(({ target }) => target !== null),
          SCORED_SAMPLE,
        ).map(({ path, target }) => ({
          isFixable: true,
          rank: rank(path).slice(0, MAX_SUGGESTIONS).indexOf(target!),
          score: undefined,
          isConfident: false,
        }));
      });
    const { top1, top5 } = figuresOf(marked);
    return { [`${group} top1`]: top1, [`${group} top5`]: top5 };
  };
  // Pathmend's weights were trained on these sites, so its own figures come from `npm run train`.
  console.log(`\nThe libraries' accuracy, on up to ${SCORED_SAMPLE} fixable cases a site`);
  const rowOf = (setUp: (site: Site) => Rank) => GROUPS.flatMap((group) => Object.entries(accuracyOf(setUp, group)));
  console.table(
    Object.fromEntries(Object.entries(LIBRARIES).map(([name, setUp]) => [name, Object.fromEntries(rowOf(setUp))])),
  );
}

/** In a process of its own, so that the memory is its alone. */
function migrate(pages: number, paths: number): Migration {
  const script = fileURLToPath(new URL("suggest-migration.ts", import.meta.url));
  const args = [...process.execArgv, script, String(pages), String(paths)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })) as Migration;
}

function timeLargeSites(): void {
  const { pages, paths, perSecond, megabytes } = WITH_CONTENT;
  const [site, small, large] = [
    migrate(pages, paths),
    migrate(PLAN.small, PLAN.small),
    migrate(PLAN.large, PLAN.large),
  ];
  console.log("\nMade-up sites with content, where each path has a former page");
  console.table([small, large, site]);
  const speed = Math.round(paths / site.seconds);
  checkTarget(`${perSecond} paths a second among ${pages} pages, set-up included: ${speed}`, speed >= perSecond);
  checkTarget(`under ${megabytes} MB there: ${site.megabytes}`, site.megabytes < megabytes);
  const growth = large.seconds / small.seconds;
  checkTarget(
    `at most ${PLAN.time} times as long for ${PLAN.large} pages as for ${PLAN.small}: ${growth.toFixed(1)}`,
    growth <= PLAN.time,
  );
  checkTarget(`under ${PLAN.megabytes} MB there: ${large.megabytes}`, large.megabytes < PLAN.megabytes);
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
  console.log(
    `Grouping ${MISSES_TO_GROUP} misses: ${milliseconds(() => groupMisses({ misses, pages: site.pages })).toFixed(0)} ms`,
  );
  console.log(
    `Replaying ${site.approved.length} decisions: ${milliseconds(() => replay({ pages, rules: rulesOf(site) })).toFixed(0)} ms`,
  );
  console.log(
    `A path of ${longPath.length} characters: ${time(() => rank, new Array<string>(100).fill(longPath)).pathMs.toFixed(2)} ms`,
  );
}

const sites = readSites(sharedFile("data")).map((site) => ({ ...site, pages: site.pages.map(({ path }) => path) }));
const traffic = sites.find(({ group }) => group === "traffic")!;
compareSpeed(traffic);
timeOtherWork(traffic);
timeLargeSites();
compareAccuracy(sites);
