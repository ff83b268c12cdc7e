import type { Settled } from "~/engine/suggest/lessons/precedents";
import type { Page } from "~/engine/suggest/types";
import type { Random } from "./random";
import type { LabelledSite } from "./sites";

/** A site at one moment, and the misses to learn from there. */
export interface Scenario {
  pages: Page[];
  settled: Settled[];
  openMisses: string[];
  cases: Settled[];
}

/** The share of redirects that are approved already, and of the rest that are in the queue together. */
const MOMENTS = [
  { approved: 0, open: 1 },
  { approved: 0, open: 1 },
  { approved: 0, open: 0.6 },
  { approved: 0, open: 0 },
  { approved: 0.08, open: 0.2 },
  { approved: 0.3, open: 1 },
  { approved: 0.3, open: 1 },
  { approved: 0.3, open: 0.6 },
  { approved: 0.3, open: 0 },
  { approved: 0.6, open: 1 },
];
const MAX_CASES = 1500;
const REMOVED_SHARE = 0.08;
const MARKED_GONE_SHARE = 0.3;

/** Deals a site's redirects out again in several ways, each time with other targets removed. */
export function scenariosOf(site: LabelledSite, random: Random): Scenario[] {
  const redirects = [...site.cases, ...site.approved];
  return MOMENTS.map(({ approved, open }) => {
    const removed = new Set(site.pages.filter(() => random.chance(REMOVED_SHARE)));
    const marksGone = random.chance(MARKED_GONE_SHARE);
    const settled: Settled[] = [];
    const misses: Settled[] = [];
    for (const { path, target: given } of redirects) {
      const target = given !== null && removed.has(given) ? null : given;
      if (random.chance(approved) && (target !== null || marksGone)) settled.push({ path, target });
      // Half of the labelled "no page" cases make way for the new ones, which keeps their share near the original.
      else if (given !== null || site.group === "traffic" || random.chance(0.5)) misses.push({ path, target });
    }
    return {
      pages: site.pages.filter((path) => !removed.has(path)).map((path) => ({ path })),
      settled,
      openMisses: misses.filter(() => random.chance(open)).map(({ path }) => path),
      cases: random.sample(misses, MAX_CASES),
    };
  });
}
