import { createMatcher, isPattern, type Matcher } from "~client/matcher";
import { toRoute } from "~client/route";
import type { Rule } from "~client/table";
import { joinUrl, splitUrl } from "~client/url-parts";
import { indexByStart } from "./by-start";
import { exampleOf, hasStandIn, templateOf, withWildcards } from "./examples";
import { overlap } from "./overlap";
import { onSite } from "./url";

/** A pattern may rightly match again, as `/v1/*` → `/*` does on `/v1/v1/a`. This often, on no shorter a path, is a loop. */
const MAX_PATTERN_VISITS = 6;
/** Limits on narrowing, which takes time by the square of the number of patterns that start alike. */
const MAX_NARROWINGS = 4;
const MAX_NARROWED_EXAMPLES = 20_000;
const MAX_COMPARISONS = 1_000_000;
const MAX_NAMED_HOPS = 12;

interface Hop {
  url: string;
  rule: Rule;
}

/** Follows requests through the rules. Each URL is followed once, which keeps a long chain linear. */
function createWalker(matcher: Matcher, hosts: string[]) {
  const followed = new Set<string>();
  return function walk(start: string): { cycle?: Hop[]; reached: string[] } {
    const hops: Hop[] = [];
    const visits = new Map<Rule, number[]>();
    const reached: string[] = [];
    let cycle: Hop[] | undefined;
    for (let url: string | undefined = start; url !== undefined && !followed.has(url);) {
      const match = matcher.match(url);
      if (!match?.location) break;
      const { rule } = match;
      const before = visits.get(rule) ?? [];
      const roundsAgo = before.at(isPattern(rule.source) ? -MAX_PATTERN_VISITS : -1);
      if (roundsAgo !== undefined && (!isPattern(rule.source) || url.length >= hops[roundsAgo]!.url.length)) {
        cycle = hops.slice(roundsAgo, before[before.indexOf(roundsAgo) + 1]);
        break;
      }
      visits.set(rule, [...before, hops.push({ url, rule }) - 1]);
      url = onSite(match.location, hosts);
      if (url !== undefined) reached.push(url);
    }
    for (const { url } of hops) followed.add(url);
    return { cycle, reached };
  };
}

/** Loops that only some captures run into are found by narrowing an example until the next pattern matches it. */
function findCycles(rules: Rule[], starts: Rule[], hosts: string[]): Hop[][] {
  const walk = createWalker(createMatcher(rules), hosts);
  const patternsFrom = indexByStart(rules.filter((rule) => rule.target && isPattern(rule.source)).map(toRoute));
  const cycles: Hop[][] = [];
  const narrowed = new Set<string>();
  let comparisons = 0;

  function narrow(example: string): string[] {
    if (!hasStandIn(example) || narrowed.size > MAX_NARROWED_EXAMPLES || comparisons > MAX_COMPARISONS) return [];
    const template = templateOf(example);
    return patternsFrom(template.texts[0]!).flatMap((route) => {
      comparisons++;
      const path = overlap(template, route);
      const url = path && joinUrl({ ...splitUrl(example), path });
      return url && !narrowed.has(url) && narrowed.add(url) ? url : [];
    });
  }

  let examples = starts.flatMap(({ source }) => bothSpellings(exampleOf(source)));
  for (let round = 0; round <= MAX_NARROWINGS; round++) {
    examples = examples.flatMap((example) => {
      const { cycle, reached } = walk(example);
      if (cycle) cycles.push(cycle);
      return cycle ? [] : reached.flatMap(narrow);
    });
  }
  return cycles;
}

function bothSpellings(url: string): string[] {
  const parts = splitUrl(url);
  const other = parts.path.endsWith("/") ? parts.path.slice(0, -1) : `${parts.path}/`;
  return other ? [url, joinUrl({ ...parts, path: other })] : [url];
}

function describe(cycle: Hop[], from: number): string {
  const hops = [...cycle.slice(from), ...cycle.slice(0, from)];
  const names = hops.slice(0, MAX_NAMED_HOPS).map(({ rule }) => rule.source);
  if (hops.length > MAX_NAMED_HOPS) names.push(`${hops.length - MAX_NAMED_HOPS} more`);
  const example = withWildcards(hops[0]!.url);
  const where = isPattern(names[0]!) && example !== names[0] ? `, for a request such as ${example}` : "";
  return `This would make a loop: ${[...names, names[0]].join(" → ")}${where}.`;
}

/**
 * Gives each added rule that would close a loop, with a message that names the cycle. Of several added rules in one
 * cycle, the last is blamed. `rules` are the standing ones, without those that `added` replaces.
 */
export function findLoops(rules: Rule[], added: Rule[], hosts: string[]): Map<Rule, string> {
  const order = new Map(added.map((rule, index) => [rule, index]));
  const loops = new Map<Rule, string>();
  const addsPattern = added.some(({ source }) => isPattern(source));
  // Without a refused rule, its requests fall to a pattern, which may close another loop.
  for (let known = -1; known < loops.size;) {
    known = loops.size;
    const all = [...added.filter((rule) => !loops.has(rule)), ...rules];
    // A loop through an exact rule passes its source, though perhaps only with a query that another rule brings.
    const starts = all.filter((rule) => rule.target && (addsPattern || order.has(rule) || rule.source.includes("?")));
    for (const cycle of findCycles(all, starts, hosts)) {
      const ranks = cycle.map(({ rule }) => order.get(rule) ?? -1);
      const last = ranks.reduce((best, rank, index) => (rank > ranks[best]! ? index : best), 0);
      const isNew = ranks[last]! >= 0 && !cycle.some(({ rule }) => loops.has(rule));
      if (isNew) loops.set(cycle[last]!.rule, describe(cycle, last));
    }
  }
  return loops;
}
