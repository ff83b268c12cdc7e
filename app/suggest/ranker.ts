import { isPattern } from "~client/matcher";
import type { Rule } from "~client/table";
import { ceilingOver } from "./ceiling";
import { examine } from "./examine";
import type { Ruling } from "./history";
import { lessonsFrom } from "./lessons/from-rulings";
import type { Moves } from "./lessons/moves";
import { Precedents, type Settled } from "./lessons/precedents";
import { adapt } from "./model/adapt";
import { evidenceFor } from "./model/evidence";
import { Network, probabilities, type Weights } from "./model/network";
import shippedWeights from "./model/weights.json";
import { reasonFor } from "./reasons";
import type { Catalog } from "./shortlist/catalog";
import { MAX_SUGGESTIONS, type Ranked, type Strategy } from "./types";

/** When even the best page is less likely than this, nothing is suggested. */
const LEAST_BEST_SCORE = 0.01;
const SCORE_STEPS = 10_000;
const LEAST_SCORE = 1 / SCORE_STEPS;

export interface RankerInput {
  catalog: Catalog;
  inferred: Moves;
  rulings: Ruling[];
  rules: Rule[];
  weights?: Weights;
}

const logOdds = (probability: number): number => Math.log(probability / (1 - Math.min(probability, 0.9999)));

function settledPaths(rulings: Ruling[], rules: Rule[]): Settled[] {
  const patterns = rules
    .filter(({ source }) => isPattern(source))
    .map(({ source, target }) => ({ path: source, target }));
  return [...rulings, ...patterns].flatMap(({ path, target }) => {
    if (target === null) return { path, target };
    return target?.startsWith("/") ? { path, target: target.replace(/[?#].*/s, "") } : [];
  });
}

/** Shortlists pages from the index, and ranks them with the model, adapted to this site's decisions. */
export function learnedStrategy({
  catalog,
  inferred,
  rulings,
  rules,
  weights = shippedWeights,
}: RankerInput): Strategy {
  const site = { catalog, inferred, precedents: new Precedents(settledPaths(rulings, rules)) };
  const network = new Network(adapt(weights, lessonsFrom(site, rulings)));

  return (path, isAllowed) => {
    const examined = examine(site, path, isAllowed);
    const scored = probabilities(network.logits(examined))
      .flatMap((chance, row) => {
        if (chance < LEAST_SCORE) return [];
        const ceiling = ceilingOver(examined.pairs[row]!);
        return { row, chance, ceiling, score: chance * (ceiling?.score ?? 1) };
      })
      .sort((a, b) => b.score - a.score);
    if ((scored[0]?.score ?? 0) < LEAST_BEST_SCORE) return [];

    return scored.slice(0, MAX_SUGGESTIONS).map(({ row, chance, ceiling, score }): Ranked => {
      const pair = examined.pairs[row]!;
      return {
        target: pair.entry.target,
        score: Math.ceil(score * SCORE_STEPS) / SCORE_STEPS,
        reason: reasonFor(pair),
        evidence: () => [
          ...evidenceFor(network, examined.rows[row]!, examined.shared),
          ...(ceiling
            ? [{ label: ceiling.label, weight: Math.round((logOdds(score) - logOdds(chance)) * 100) / 100 }]
            : []),
        ],
      };
    });
  };
}
