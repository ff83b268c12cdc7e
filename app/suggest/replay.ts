import { createSuggester } from "./suggester";
import type { SuggesterInput } from "./types";

export interface CurvePoint {
  threshold: number;
  /** The share of confident answers that were right; null when there were none. */
  precision: number | null;
  /** The share of approved redirects that got a confident, right answer. */
  coverage: number;
}

export interface Replay {
  decisions: number;
  isEnough: boolean;
  curves: Record<"learned" | "edit-distance", CurvePoint[]>;
}

export function replay(input: SuggesterInput): Replay {
  const suggester = createSuggester({ pages: input.pages });
  const rows = (input.rules ?? []).slice(-200).map(({ source, target }) => {
    const [best] = suggester.suggest(source).suggestions;
    return { score: best?.score ?? -1, isRight: best?.target === target };
  });
  const curve = Array.from({ length: 101 }, (_, step) => {
    const confident = rows.filter(({ score }) => score >= step / 100);
    const right = confident.filter(({ isRight }) => isRight).length;
    const precision = confident.length ? right / confident.length : null;
    return { threshold: step / 100, precision, coverage: right / (rows.length || 1) };
  });
  return { decisions: rows.length, isEnough: rows.length >= 20, curves: { learned: curve, "edit-distance": curve } };
}
