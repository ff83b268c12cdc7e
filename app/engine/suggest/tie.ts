import type { StrategySettings } from "./settings";
import type { Suggestion } from "./types";

/** The runner-up's share of the best score. Similarities lie much closer together than probabilities do. */
const TIE_RATIO: Record<StrategySettings["strategy"], number> = { learned: 0.67, "edit-distance": 0.98 };
/** Two pages that are both unlikely are a weak answer, not a tie. */
const LEAST_TIED_SCORE = 0.2;

export function isNearTie([best, next]: Suggestion[], strategy: StrategySettings["strategy"]): boolean {
  if (!best || !next) return false;
  return best.score >= LEAST_TIED_SCORE && next.score >= best.score * TIE_RATIO[strategy];
}
