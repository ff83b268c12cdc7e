import type { Kind } from "~/engine/paths/classify";

/** A person's hit is worth this many of a crawler's. */
const PERSON_WEIGHT = 10;
const TIER = 2 ** 44;
/** Keeps a sum of scores whole, so that adding one and taking it away again leaves no rounding error. */
const SCORE_STEPS = 10_000;

/** Probes are worth less than this, and everything else at least this. */
export const LEAST_WORTH_OF_A_VISIT = TIER;

export interface Counted {
  kind: Kind;
  hits: number;
  people: number;
  score: number;
}

export const hitsOf = (misses: { hits: number }[]): number => misses.reduce((sum, { hits }) => sum + hits, 0);

export const noSums = () => ({ paths: 0, hits: 0, people: 0, scores: 0, pagesOfPeople: 0, pages: 0, probes: 0 });

/** What a cluster's misses come to. */
export type Sums = ReturnType<typeof noSums>;

/** A sign of -1 takes the miss out again. */
export function addMiss(sums: Sums, { kind, hits, people, score }: Counted, sign: 1 | -1 = 1): Sums {
  sums.paths += sign;
  sums.hits += sign * hits;
  sums.people += sign * people;
  sums.scores += sign * Math.round(score * SCORE_STEPS);
  if (kind === "probe") sums.probes += sign;
  if (kind === "page") sums.pages += sign;
  if (kind === "page" && people > 0) sums.pagesOfPeople += sign;
  return sums;
}

/** People before bots, then pages before assets, with probes last; within each, by hits. */
export function worthOf({ paths, hits, people, pagesOfPeople, pages, probes }: Sums): number {
  const tier = probes === paths ? 0 : pagesOfPeople > 0 ? 4 : people > 0 ? 3 : pages > 0 ? 2 : 1;
  return tier * TIER + people * PERSON_WEIGHT + (hits - people);
}

export const worthOfMiss = (miss: Counted): number => worthOf(addMiss(noSums(), miss));
