import { pathKey } from "~client/path";
import { settingsSchema } from "~/sites/settings";
import { editDistanceStrategy } from "./edit-distance";
import type { Evidence, Suggestion, SuggesterInput } from "./types";

export interface Answer<Item = Suggestion> {
  suggestions: Item[];
  isNearTie: boolean;
}

export interface Suggester {
  suggest(path: string): Answer;
  explain(path: string): Answer<Suggestion & { evidence: Evidence[] }>;
}

export function createSuggester({ pages, settings = settingsSchema.parse({}) }: SuggesterInput): Suggester {
  const strategy = editDistanceStrategy(pages, settings.editDistance);
  function explain(path: string) {
    const ranked = strategy(path, (target) => pathKey(target) !== pathKey(path));
    const isNearTie = ranked.length > 1 && ranked[0]?.score === ranked[1]?.score;
    return { suggestions: ranked.map((item) => ({ ...item, evidence: item.evidence() })), isNearTie };
  }
  return {
    explain,
    suggest(path) {
      const { suggestions, isNearTie } = explain(path);
      return { suggestions: suggestions.map(({ target, score, reason }) => ({ target, score, reason })), isNearTie };
    },
  };
}
