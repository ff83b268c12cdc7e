import type { Pair } from "./features/pair";

const SHORT_NAME = 14;
/** Log-odds up to this, a score of 0.8, are left as they are. */
const TRUSTED_LOG_ODDS = Math.log(4);
/** The share of the log-odds above that which a site with no decisions loses. */
const DOUBT = 0.45;
const DECISIONS_TO_HALVE_DOUBT = 20;

export const logOdds = (probability: number): number => Math.log(probability / Math.max(1 - probability, 1e-9));

/**
 * On a site that the model has not seen, its surest mistakes are namesakes: a short name in another folder.
 * Such a score is lowered until the site's own decisions have had their say.
 */
export function withCaution({ miss, page }: Pair, probability: number, decisions: number): number {
  const excess = logOdds(probability) - TRUSTED_LOG_ODDS;
  if (excess <= 0 || miss.name.length > SHORT_NAME || miss.folder.letters === page.folder.letters) return probability;
  const doubt = DOUBT / (1 + decisions / DECISIONS_TO_HALVE_DOUBT);
  return 1 / (1 + Math.exp(-TRUSTED_LOG_ODDS - excess * (1 - doubt)));
}
