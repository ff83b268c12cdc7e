import { isPattern } from "~client/matcher";
import type { Rule } from "~client/table";
import { splitUrl } from "~client/url-parts";
import type { Catalog } from "./catalog/catalog";
import { logOdds, withCaution } from "./caution";
import { ceilingOver } from "./ceiling";
import { examine } from "./examine";
import type { Pair } from "./features/pair";
import type { Ruling } from "./history";
import type { Moves } from "./lessons/moves";
import { Precedents, type Settled } from "./lessons/precedents";
import { lessonsFrom } from "./lessons-from-rulings";
import { adapt } from "./model/adapt";
import { evidenceFor } from "./model/evidence";
import { Network, probabilities, type Weights } from "./model/network";
import shippedWeights from "./model/weights.json";
import { reasonFor } from "./reasons";
import { MAX_SUGGESTIONS, type Evidence, type Strategy } from "./types";

/** When even the best page is less likely than this, nothing is suggested. */
const LEAST_BEST_SCORE = 0.01;
const SCORE_STEPS = 10_000;
const LEAST_SCORE = 1 / SCORE_STEPS;

interface RankerInput {
  catalog: Catalog;
  inferred: Moves;
  rulings: Ruling[];
  rules: Rule[];
  weights?: Weights;
}

/** What is left of the model's probability for a page, and what held it back. */
function scoreOf(pair: Pair, chance: number, decisions: number): { score: number; heldBack: Evidence[] } {
  const ceiling = ceilingOver(pair);
  const score = ceiling ? chance * ceiling.score : withCaution(pair, chance, decisions);
  if (score === chance) return { score, heldBack: [] };
  const label = ceiling?.label ?? "A short name may be a namesake";
  return { score, heldBack: [{ label, weight: Math.round((logOdds(score) - logOdds(chance)) * 100) / 100 }] };
}

function settledPaths(rulings: Ruling[], rules: Rule[]): Settled[] {
  const patterns = rules
    .filter(({ source }) => isPattern(source))
    .map(({ source, target }) => ({ path: source, target }));
  return [...rulings, ...patterns].flatMap(({ path, target }) => {
    if (target === null) return { path, target };
    return target?.startsWith("/") ? { path, target: splitUrl(target).path } : [];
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
    const { pairs, rows, shared } = examine(site, path, isAllowed);
    const scored = probabilities(network.logits({ rows, shared }))
      .flatMap((chance, row) => (chance < LEAST_SCORE ? [] : { row, ...scoreOf(pairs[row]!, chance, rulings.length) }))
      .sort((a, b) => b.score - a.score);
    if ((scored[0]?.score ?? 0) < LEAST_BEST_SCORE) return [];

    return scored.slice(0, MAX_SUGGESTIONS).map(({ row, score, heldBack }) => ({
      target: pairs[row]!.entry.target,
      score: Math.max(1, Math.floor(score * SCORE_STEPS)) / SCORE_STEPS,
      reason: reasonFor(pairs[row]!),
      evidence: () => [...evidenceFor(network, rows[row]!, shared), ...heldBack],
    }));
  };
}
