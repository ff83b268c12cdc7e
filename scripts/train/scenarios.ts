import type { Settled } from "~/engine/suggest/lessons/precedents";
import type { Page } from "~/engine/suggest/types";
import type { Random } from "./random";
import type { LabelledSite } from "./sites";

/** A site at one moment, and the misses to learn from there. */
export interface Scenario {
  pages: Page[];
  former?: Page[];
  linkTexts?: Map<string, string[]>;
  settled: Settled[];
  openMisses: string[];
  cases: Settled[];
}

type Detail = "paths" | "titles" | "all";

interface Moment {
  /** The share of redirects that are approved already, and of the rest that are in the queue together. */
  approved: number;
  open: number;
  /** What is known of the live pages, and of the former ones. */
  pages?: Detail;
  former?: Detail;
  /** Whether links are known, with the former titles for their texts. */
  hasLinks?: boolean;
  /** Whether the former pages are still live in an old version's folder. */
  hasOldVersion?: boolean;
}

const MOMENTS: Moment[] = [
  { approved: 0, open: 1 },
  { approved: 0, open: 1 },
  { approved: 0, open: 0.5, pages: "paths" },
  { approved: 0, open: 0 },
  { approved: 0.08, open: 0.2, pages: "titles" },
  { approved: 0.3, open: 1 },
  { approved: 0.3, open: 1, pages: "paths" },
  { approved: 0.3, open: 0 },
  { approved: 0.6, open: 1 },
];
const MOMENTS_WITH_FORMER: Moment[] = [
  { approved: 0, open: 1, pages: "paths" },
  { approved: 0, open: 1, former: "all" },
  { approved: 0, open: 1, former: "all" },
  { approved: 0, open: 0, former: "all" },
  { approved: 0.3, open: 1, former: "all", hasLinks: true },
  { approved: 0, open: 1, pages: "titles", former: "titles" },
  { approved: 0.1, open: 0.5, pages: "paths", former: "all" },
  { approved: 0, open: 0.5, hasLinks: true },
  { approved: 0, open: 0.5, former: "all", hasOldVersion: true },
];
const MAX_CASES = { content: 300, migrations: 400, traffic: 1200 };
const REMOVED_SHARE = 0.06;
const MARKED_GONE_SHARE = 0.3;
const EMPTY_LINK_TEXTS = ["here", "read more", "this page", "learn more", "link", "documentation", "details"];

export const withDetail = (pages: Page[], detail: Detail): Page[] =>
  detail === "all" ? pages : pages.map(({ path, title }) => (detail === "titles" ? { path, title } : { path }));

/** As people link to a page: by its title, by a part of that, or by words that say nothing. */
export function linkTextsTo(pages: Page[], random: Random): Map<string, string[]> {
  const textFor = (title: string): string => {
    if (random.chance(0.25)) return random.pick(EMPTY_LINK_TEXTS);
    const words = title.split(" ");
    const start = random.between(0, words.length - 1);
    return random.chance(0.6) ? title : words.slice(start, start + random.between(2, 4)).join(" ");
  };
  const texts = (title: string) => Array.from({ length: random.between(1, 2) }, () => textFor(title));
  return new Map(pages.map(({ path, title = "" }) => [path, texts(title)]));
}

function oldVersionOf({ pages, former }: LabelledSite, random: Random): Page[] {
  const folder = random.pick(["/v1", "/2.4", "/archive"]);
  const old = [...former, ...pages.filter(() => random.chance(0.5))];
  return old.map((page) => ({ ...page, path: folder + page.path }));
}

function scenarioOf(site: LabelledSite, moment: Moment, random: Random): Scenario {
  const removed = new Set(site.pages.filter(() => random.chance(REMOVED_SHARE)).map(({ path }) => path));
  const marksGone = random.chance(MARKED_GONE_SHARE);
  const settled: Settled[] = [];
  const misses: Settled[] = [];
  for (const { path, target: given } of [...site.cases, ...site.approved]) {
    const target = given !== null && removed.has(given) ? null : given;
    if (random.chance(moment.approved) && (target !== null || marksGone)) settled.push({ path, target });
    // Some of the labelled "no page" cases make way for the new ones, which keeps their share near the original.
    else if (given !== null || site.group === "traffic" || random.chance(0.7)) misses.push({ path, target });
  }
  const pages = site.pages.filter(({ path }) => !removed.has(path));
  const remembered = new Set(site.former.map(({ path }) => path));
  const needsFormer = moment.former !== undefined || moment.hasLinks;
  return {
    pages: withDetail([...pages, ...(moment.hasOldVersion ? oldVersionOf(site, random) : [])], moment.pages ?? "all"),
    former: moment.former && withDetail(site.former, moment.former),
    linkTexts: moment.hasLinks ? linkTextsTo(site.former, random) : undefined,
    settled,
    openMisses: misses.filter(() => random.chance(moment.open)).map(({ path }) => path),
    cases: random.sample(
      misses.filter(({ path }) => !needsFormer || remembered.has(path)),
      MAX_CASES[site.group],
    ),
  };
}

/** Deals a site's redirects out again in several ways, each time with other targets removed. */
export const scenariosOf = (site: LabelledSite, random: Random): Scenario[] =>
  [...MOMENTS, ...(site.former.length > 0 ? MOMENTS_WITH_FORMER : [])].map((moment) =>
    scenarioOf(site, moment, random),
  );
