import { createMatcher, isPattern, type Match, type Matcher } from "~client/matcher";
import { escapeUrl, pathKey } from "~client/path";
import { parseSource } from "~client/source";
import type { Rule } from "~client/table";
import { entryOf } from "~/base/counting";
import { exampleOf } from "~/engine/rules/examples";

const EXAMPLES_PER_PATTERN = 3;
const MADE_UP = "pathmend-example";

export interface Trial {
  request: string;
  expected: Match;
  /** Its target need not exist. */
  isMadeUp?: boolean;
}

/** Runs a pattern backwards, to find the old address of a page that is live. */
function backwards(patterns: Rule[]): Matcher {
  const isReversible = ({ source, target }: Rule): boolean =>
    Boolean(target?.startsWith("/")) &&
    !/[?#]|\*\*/.test(source + target) &&
    parseSource(source).wildcards.toSorted().join() ===
      parseSource(target ?? "")
        .wildcards.toSorted()
        .join();
  return createMatcher(
    patterns.filter(isReversible).map(({ source, target }) => ({ source: target ?? "", target: source, status: 301 })),
  );
}

/**
 * What to ask for each rule. For a pattern, the addresses that lead to a live page are best, since a stray path that it
 * matches says nothing against it.
 */
export function trialsFor(
  rules: Rule[],
  matcher: Matcher,
  known: { missed: string[]; live: string[] },
): Map<Rule, Trial[]> {
  const trials = new Map<Rule, Trial[]>();
  const patterns = rules.filter(({ source }) => isPattern(source));
  const [reverse, live] = [backwards(patterns), new Set(known.live.map(pathKey))];
  const requests =
    patterns.length > 0 ? [...known.missed, ...known.live.flatMap((path) => reverse.match(path)?.location ?? [])] : [];
  for (const request of new Set(requests.map(escapeUrl))) {
    const expected = matcher.match(request);
    if (!expected || !isPattern(expected.rule.source)) continue;
    const leadsToPage =
      expected.location === null || live.size === 0 || live.has(pathKey(expected.location.replace(/[?#].*/s, "")));
    const found = entryOf(trials, expected.rule, () => []);
    if (leadsToPage && found.length < EXAMPLES_PER_PATTERN) found.push({ request, expected });
  }
  for (const rule of rules) {
    if (trials.get(rule)?.length) continue;
    const request = escapeUrl(exampleOf(rule.source, () => MADE_UP));
    const expected = matcher.match(request);
    const hasFixedTarget = !isPattern(rule.source) || expected?.location?.startsWith(escapeUrl(rule.target ?? ""));
    trials.set(rule, expected?.rule === rule ? [{ request, expected, isMadeUp: !hasFixedTarget }] : []);
  }
  return new Map(rules.map((rule) => [rule, trials.get(rule) ?? []]));
}
