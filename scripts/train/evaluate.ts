import { exactSource } from "~client/matcher";
import type { Weights } from "~/engine/suggest/model/network";
import { createSuggester } from "~/engine/suggest/suggester";
import { DEFAULT_THRESHOLD, verdictOf } from "~/engine/suggest/verdict";
import type { Marked } from "./figures";
import type { LabelledSite } from "./sites";

interface Conditions {
  /** Whether the approved redirects are known. */
  isWarm: boolean;
  /** Whether each path is ranked with no other open miss in sight. */
  isAlone: boolean;
}

/** Ranks a site's cases as `pathmend suggest` does, with the given weights. */
export function markSite(site: LabelledSite, weights: Weights, { isWarm, isAlone }: Conditions): Marked[] {
  const suggester = createSuggester(
    {
      pages: site.pages.map((path) => ({ path })),
      rules: isWarm
        ? site.approved.map(({ path, target }) => ({ source: exactSource(path), target, status: 301 }))
        : [],
      openMisses: isAlone ? [] : site.cases.map(({ path }) => path),
    },
    weights,
  );
  return site.cases.map(({ path, target }) => {
    const { suggestions, isNearTie } = suggester.suggest(path);
    const [best] = suggestions;
    const verdict = verdictOf({ target: best?.target ?? null, score: best?.score ?? 0, isNearTie }, DEFAULT_THRESHOLD);
    return {
      isFixable: target !== null,
      rank: suggestions.findIndex((suggestion) => suggestion.target === target),
      score: best?.score,
      isConfident: verdict === "confident",
    };
  });
}
