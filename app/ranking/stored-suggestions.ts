export interface StoredSuggestion {
  target: string;
  score: number;
  reason: string;
}

export const parseSuggestions = (json: string): StoredSuggestion[] => JSON.parse(json) as StoredSuggestion[];

/** What a mined pattern would do. The lists are samples; the counts are whole. */
export interface PatternEffects {
  mends: { count: number; examples: { path: string; target: string }[] };
  strays: { count: number; examples: { path: string; target: string }[] };
  hides: { count: number; examples: string[] };
}
