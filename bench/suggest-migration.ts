// Usage: suggest-migration.ts PAGES PATHS. Ranks the old paths of a made-up site with content, and prints a Migration.
import { spareMemory } from "~/base/spare-memory.server";
import { createSuggester } from "~/engine/suggest/suggester";
import type { Page } from "~/engine/suggest/types";
import { DEFAULT_THRESHOLD } from "~/engine/suggest/verdict";
import { Random } from "../scripts/train/random";

export interface Migration {
  pages: number;
  paths: number;
  setUpSeconds: number;
  /** With the set-up. */
  seconds: number;
  processorSeconds: number;
  /** The most that the process held, with the pages themselves. */
  megabytes: number;
  /** The paths that got a confident, right answer. */
  mended: number;
}

const VOCABULARY = 30_000;
const TEXT_WORDS = 145;
const HEADINGS = 5;

// As the commands and the server do.
spareMemory();
const [pageCount, pathCount] = process.argv.slice(2).map(Number) as [number, number];
const random = new Random(1);
const newWord = () =>
  Array.from({ length: random.between(3, 9) }, () => random.pick("abcdefghijklmnopqrstuvwxyz")).join("");
const vocabulary = Array.from({ length: VOCABULARY }, newWord);
/** As in real text, a word is as rare as its rank. */
const words = (count: number) =>
  Array.from({ length: count }, () => vocabulary[Math.floor(VOCABULARY ** random.next()) - 1]!);

const pages = Array.from({ length: pageCount }, (_, at): Page => {
  const title = words(5);
  return {
    path: ["", vocabulary[at % 40], vocabulary[at % 700], title.join("-")].join("/"),
    title: title.join(" "),
    headings: Array.from({ length: HEADINGS }, () => words(3).join(" ")),
    text: words(TEXT_WORDS).join(" "),
  };
});
// Half kept their name, and half had only a number.
const former = pages.slice(0, pathCount).map((page, at) => ({
  ...page,
  path: at % 2 === 0 ? `/old/${page.path.split("/").at(-1)}.html` : `/node/${at}`,
}));
const paths = former.map(({ path }) => path);

const [start, processorStart] = [performance.now(), process.cpuUsage()];
const secondsSoFar = () => Math.round(performance.now() - start) / 1000;
const suggester = createSuggester({ pages, former, openMisses: paths });
const setUpSeconds = secondsSoFar();
const mended = paths.filter((path, at) => {
  const [best] = suggester.suggest(path).suggestions;
  return best?.target === pages[at]!.path && best.score >= DEFAULT_THRESHOLD;
}).length;
const { user, system } = process.cpuUsage(processorStart);
const migration: Migration = {
  pages: pageCount,
  paths: pathCount,
  setUpSeconds,
  seconds: secondsSoFar(),
  processorSeconds: Math.round((user + system) / 1000) / 1000,
  megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  mended,
};
console.log(JSON.stringify(migration));
