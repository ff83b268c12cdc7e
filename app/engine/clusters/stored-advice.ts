import type { Suggestion } from "~/engine/suggest/types";

export const parseSuggestions = (json: string): Suggestion[] => JSON.parse(json) as Suggestion[];

/** What a mined pattern would do. The lists are samples; the counts are whole. */
export interface PatternEffects {
  mends: { count: number; examples: { path: string; target: string }[] };
  strays: { count: number; examples: { path: string; target: string }[] };
  hides: { count: number; examples: string[] };
}
