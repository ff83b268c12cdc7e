import { Catalog } from "./catalog/catalog";
import { editDistanceStrategy } from "./edit-distance";
import { rulingsOf, type Ruling } from "./history";
import { inferMoves } from "./lessons/inferred";
import type { Weights } from "./model/network";
import { obeyOrders } from "./orders";
import { learnedStrategy } from "./ranker";
import { isNearTie } from "./tie";
import type { Evidence, Ranked, Strategy, Suggestion, SuggesterInput } from "./types";

export interface Answer<Item = Suggestion> {
  /** Best first. Empty when no page is at all likely, and for a path that is live or gone. */
  suggestions: Item[];
  isNearTie: boolean;
}

export interface Suggester {
  suggest(path: string): Answer;
  explain(path: string): Answer<Suggestion & { evidence: Evidence[] }>;
}

function strategyFor(input: SuggesterInput, rulings: Ruling[], weights?: Weights): Strategy {
  const { pages, rules = [], openMisses = [], settings } = input;
  if (settings?.strategy === "edit-distance") return editDistanceStrategy(pages, settings.editDistance);
  const catalog = new Catalog(pages);
  return learnedStrategy({ catalog, inferred: inferMoves(openMisses, catalog), rulings, rules, weights });
}

/** Indexes a site once, so keep it while the input holds. `weights` stand in for the shipped ones during training. */
export function createSuggester(input: SuggesterInput, weights?: Weights): Suggester {
  const rulings = rulingsOf(input);
  const rank = obeyOrders(input, rulings, strategyFor(input, [...rulings.values()], weights));

  function answer<Item>(path: string, present: (ranked: Ranked) => Item): Answer<Item> {
    const ranked = rank(path);
    return { suggestions: ranked.map(present), isNearTie: isNearTie(ranked, input.settings?.strategy ?? "learned") };
  }
  return {
    suggest: (path) => answer(path, ({ target, score, reason }) => ({ target, score, reason })),
    explain: (path) => answer(path, (ranked) => ({ ...ranked, evidence: ranked.evidence() })),
  };
}
