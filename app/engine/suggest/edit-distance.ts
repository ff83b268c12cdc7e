import { distance } from "fastest-levenshtein";
import { counted } from "~/base/words";
import { fillTemplate, isTemplate, parseTemplate } from "./catalog/templates";
import type { StrategySettings } from "./settings";
import { deburr, decodeEscapes } from "./text";
import { MAX_SUGGESTIONS, type Page, type Ranked, type Strategy } from "./types";

type Options = StrategySettings["editDistance"];

interface Match {
  target: string;
  edits: number;
  similarity: number;
}

function normalize(path: string, options: Options): string {
  let text = decodeEscapes(path);
  if (options.trimSpaces) text = text.trim().replace(/\s+/g, " ");
  if (options.deburr) text = deburr(text);
  return options.caseSensitive ? text : text.toLowerCase();
}

function toRanked({ target, edits, similarity }: Match): Ranked {
  const reason = edits === 0 ? "the same but for case, accents or spaces" : `${counted(edits, "edit")} away`;
  return { target, score: similarity, reason, evidence: () => [{ label: reason, weight: similarity }] };
}

/** Plain Levenshtein over every page, with didyoumean2's settings. Its score is a similarity, not a probability. */
export function editDistanceStrategy(pages: Page[], options: Options): Strategy {
  const { returnType, thresholdType } = options;
  const entryOf = (target: string) => ({ target, text: normalize(target, options) });
  const entries = pages.filter(({ path }) => !isTemplate(path)).map(({ path }) => entryOf(path));
  const templates = pages.filter(({ path }) => isTemplate(path)).map(({ path }) => parseTemplate(path));
  const limit = returnType.startsWith("first") ? 1 : MAX_SUGGESTIONS;
  const bySimilarity = thresholdType === "similarity";
  const merit = (edits: number, longest: number) => (bySimilarity ? (longest - edits) / longest : -edits);
  const leastMerit = bySimilarity ? options.threshold : -options.threshold;

  return (path, isAllowed) => {
    const wanted = normalize(path, options);
    const best: (Match & { merit: number })[] = [];
    const isWorthKeeping = (value: number) => value >= leastMerit && value > (best[limit - 1]?.merit ?? -Infinity);
    const filled = templates.flatMap((template) => fillTemplate(template, path) ?? []).map(entryOf);
    for (const { target, text } of filled.length > 0 ? [...entries, ...filled] : entries) {
      const longest = Math.max(text.length, wanted.length);
      // The difference in length is the fewest edits there can be, and costs nothing to find.
      if (!isWorthKeeping(merit(Math.abs(text.length - wanted.length), longest))) continue;
      const edits = distance(wanted, text);
      if (!isWorthKeeping(merit(edits, longest)) || !isAllowed(target)) continue;
      best.push({ target, edits, similarity: (longest - edits) / longest, merit: merit(edits, longest) });
      best.sort((a, b) => b.merit - a.merit).splice(limit);
      if (returnType === "first-match") break;
    }
    return best.filter((match) => returnType !== "all-closest" || match.merit === best[0]?.merit).map(toRanked);
  };
}
