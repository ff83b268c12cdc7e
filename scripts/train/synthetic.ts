import { pathKey } from "~client/path";
import type { Settled } from "~/engine/suggest/lessons/precedents";
import { SYNONYMS } from "~/engine/suggest/shape/vocabulary";
import type { Page } from "~/engine/suggest/types";
import { CORRUPTIONS, otherNumber, sibling } from "./corruptions";
import type { Random } from "./random";
import { replatformed } from "./replatforming";
import type { Scenario } from "./scenarios";
import type { LabelledSite } from "./sites";

const SITES = 18;
const REPLATFORMED_SITES = 18;
const RENAMED_SITES = 6;
const GUESSED_SITES = 4;
const GUESSED_SHARE = 0.65;
const SIZES = [4, 6, 10, 25, 60, 200, 600];
const CASES = 36;
const NEVER_EXISTED_SHARE = 0.2;
const OTHER_NUMBER_SHARE = 0.08;
const SIBLING_SHARE = 0.1;
const BUSIEST_PAGE_HITS = 5000;

interface Material {
  pages: string[];
  content: Map<string, Page>;
  words: string[];
  random: Random;
}

const slug = ({ words, random }: Material, fewest: number, most: number): string =>
  Array.from({ length: random.between(fewest, most) }, () => random.pick(words)).join("-");

/** Each kind of site gives a maker of its paths. */
const KINDS: Record<string, (material: Material) => () => string> = {
  sample:
    ({ pages, random }) =>
    () =>
      random.pick(pages),
  blog: (material) => {
    const { random } = material;
    const [folder, ending, isDated] = [
      random.pick(["", "/blog", "/posts"]),
      random.pick(["", "/", ".html"]),
      random.chance(0.5),
    ];
    const date = () => (isDated ? `/${random.between(2015, 2024)}/0${random.between(1, 9)}` : "");
    return () =>
      random.chance(0.1) ? `/${slug(material, 1, 1)}` : `${folder}${date()}/${slug(material, 2, 6)}${ending}`;
  },
  shop: (material) => {
    const { random, words } = material;
    const range = { ...material, words: random.sample(words, 80) };
    const folders = random.chance(0.5) ? ["products"] : random.sample(words, 5).map((word) => `shop/${word}`);
    const model = () => (random.chance(0.3) ? `-${random.between(2, 900)}` : "");
    return () => `/${random.pick(folders)}/${slug(range, 1, 3)}${model()}`;
  },
  app: (material) => {
    const folders = ["", "", ...material.random.sample(material.words, 3).map((word) => `/${word}`)];
    return () => `${material.random.pick(folders)}/${slug(material, 1, material.random.pick([1, 1, 2]))}`;
  },
  downloads: (material) => {
    const { random, words } = material;
    const projects = random.sample(words, 6);
    const version = () => [random.between(0, 2), random.between(0, 9), random.between(0, 20)].join(".");
    return () => {
      const project = random.pick(projects);
      if (random.chance(0.5)) return `/${random.pick(["projects", "articles"])}/${slug(material, 1, 4)}/`;
      return `/files/${project}/${project}-${version()}${random.pick([".tar.gz", ".zip", ".jar"])}`;
    };
  },
};

function caseOf(paths: string[], makePath: () => string, { random, words }: Material): Settled {
  const { corrupt } = random.pickWeighted(CORRUPTIONS);
  if (random.chance(NEVER_EXISTED_SHARE)) {
    const path = makePath();
    return { path: random.chance(0.5) || paths.includes(path) ? path : corrupt(path, random, words), target: null };
  }
  // The first pages are the busiest, and busy pages collect more broken links.
  const target = paths[Math.floor(random.next() ** 2 * paths.length)]!;
  if (random.chance(OTHER_NUMBER_SHARE)) return { path: otherNumber(target, random), target: null };
  if (random.chance(SIBLING_SHARE)) return { path: sibling(target, random, words), target: null };
  return { path: corrupt(target, random, words), target };
}

function inventSite(material: Material, kind: (material: Material) => () => string): Scenario {
  const { random } = material;
  const makePath = kind(material);
  const paths = [...new Set(Array.from({ length: random.pick(SIZES) }, makePath))];
  const live = new Set(["/", ...paths].map(pathKey));
  const makeCases = (count: number) =>
    Array.from({ length: count }, () => caseOf(paths, makePath, material)).filter(
      ({ path }) => path.startsWith("/") && !live.has(pathKey(path)),
    );
  const cases = makeCases(CASES);
  const hasHits = random.chance(0.5);
  const hitsAt = (rank: number) => (hasHits ? Math.ceil((BUSIEST_PAGE_HITS * random.next()) / (rank + 1)) : 0);
  const hasContent = random.chance(0.5);
  const contentOf = (path: string) => (hasContent ? material.content.get(path) : {});
  return {
    pages: ["/", ...paths].map((path, rank) => ({ ...contentOf(path), path, hits: hitsAt(rank) })),
    settled: random.chance(0.3) ? makeCases(Math.min(paths.length, CASES)) : [],
    openMisses: random.chance(0.5) ? cases.slice(0, paths.length).map(({ path }) => path) : [],
    cases,
  };
}

/** Real pages that kept their text under a new name and title. Some were removed instead. */
function renamedPages({ content, random }: Material): Scenario {
  const pages = random.sample(
    [...content.values()].filter(({ text = "" }) => text.length > 200),
    random.pick(SIZES) + 20,
  );
  const donors = pages.splice(0, Math.min(CASES, pages.length / 3));
  const renamed = pages.slice(0, donors.length);
  const former = renamed.map(({ title, headings, text }, at) => ({
    path: random.chance(0.5) ? donors[at]!.path : `/page-${random.between(1, 500) * 100 + at}`,
    title: random.chance(0.3) ? title : donors[at]!.title,
    headings,
    text: text!
      .split(" ")
      .filter(() => random.chance(0.97))
      .join(" "),
  }));
  const removed = new Set(renamed.filter(() => random.chance(NEVER_EXISTED_SHARE)));
  return {
    pages: pages.filter((page) => !removed.has(page)),
    former,
    settled: [],
    openMisses: random.chance(0.5) ? former.map(({ path }) => path) : [],
    cases: renamed.map((page, at) => ({ path: former[at]!.path, target: removed.has(page) ? null : page.path })),
  };
}

/** A site's usual pages, asked for by another of their usual names. That guess is often right, and never certain. */
function guessedPages(material: Material): Scenario {
  const { random } = material;
  const folder = random.pick(["", "", `/${slug(material, 1, 1)}`]);
  const names = random.sample(SYNONYMS, 8).map((words) => random.sample(words, 2).map((word) => `${folder}/${word}`));
  const others = Array.from({ length: random.pick(SIZES) }, KINDS.app!(material));
  return {
    pages: [...new Set(["/", ...names.map(([live]) => live!), ...others])].map((path) => ({ path })),
    settled: [],
    openMisses: [],
    cases: names.map(([live, guess]) => ({ path: guess!, target: random.chance(GUESSED_SHARE) ? live! : null })),
  };
}

/** Blogs, shops and tiny sites made from one real site's words, with the kinds of broken link that the real data lacks. */
export function syntheticScenariosOf({ pages }: LabelledSite, random: Random): Scenario[] {
  const wordsOf = ({ path, text = "" }: Page) =>
    `${text.slice(0, 200)} ${path}`.match(/\b[a-z]{3,12}\b/g)?.slice(-12) ?? [];
  const words = [...new Set(random.sample(pages, 1000).flatMap(wordsOf))];
  const content = new Map(pages.map((page) => [page.path, page]));
  const material = { pages: [...content.keys()].filter((path) => path !== "/"), content, words, random };
  const kinds = [KINDS.sample!, ...Object.values(KINDS)];
  return [
    ...Array.from({ length: SITES }, (_, at) => inventSite(material, kinds[at % kinds.length]!)),
    ...Array.from({ length: REPLATFORMED_SITES }, () => replatformed(words, random)),
    ...Array.from({ length: RENAMED_SITES }, () => renamedPages(material)),
    ...Array.from({ length: GUESSED_SITES }, () => guessedPages(material)),
  ];
}
