import { createMatcher, exactSource, isPattern, sourceKey, type Match, type Matcher } from "~client/matcher";
import { escapeUrl } from "~client/path";
import { bySpecificity, parseTarget, toRoute, type Route } from "~client/route";
import { allWildcards, escapeWildcards, fillTemplate, parseSource, splitSource } from "~client/source";
import { ruleOf, type Rule, type RuleStatus } from "~client/table";
import { joinUrl, splitUrl } from "~client/url-parts";
import { indexByStart } from "./by-start";
import { exampleOf, hasStandIn, standIn, templateOf, withWildcards } from "./examples";
import { feedsItself } from "./feeds-itself";
import { hasNewSyntax, isNewKind } from "./kinds";
import { overlap } from "./overlap";
import { onSite, parseFullUrl } from "./url";

/** Only rules that loop, which the checks refuse, could pass through patterns more often. */
const MAX_PATTERN_HOPS = 20;
/** A pattern that leads into more exact rules than this keeps its two hops, so that the table stays small. */
const MAX_SHORTCUTS = 100;
/** What a `*` can hold that changes how a pattern treats it. */
const STAR_SAMPLES = ["", "~one~", "~one~/", "~one~/~two~"];

type Outcome = Pick<Rule, "target" | "status" | "dropsQuery">;

interface Chains {
  matcher: Matcher;
  /** The rule that a location meets next, unless that depends on the visitor's query. */
  next(location: string): Match | undefined;
  routesFrom(start: string): Route[];
  settled: Map<string, Outcome | undefined>;
}

/** Permanent only if both hops are, and keeping the method only if both do. */
function chainStatus(first: RuleStatus, second: RuleStatus): RuleStatus {
  if (second === 410) return 410;
  const isPermanent = [first, second].every((status) => status === 301 || status === 308);
  if (first >= 307 && second >= 307) return isPermanent ? 308 : 307;
  return isPermanent ? 301 : 302;
}

const outcomeOf = ({ location, status, rule }: Match): Outcome => ({
  target: location,
  status,
  dropsQuery: rule.dropsQuery,
});

const then = (first: Outcome, second: Outcome | undefined): Outcome =>
  second
    ? {
        target: second.target,
        status: chainStatus(first.status, second.status),
        dropsQuery: first.dropsQuery || second.dropsQuery,
      }
    : first;

const withOutcome = (rule: Pick<Rule, "source" | "ignoreCase">, { target, status, dropsQuery }: Outcome): Rule =>
  ruleOf({
    ...rule,
    target: asTarget(target, rule.source),
    status,
    dropsQuery: dropsQuery && target !== null && !rule.source.includes("?"),
  });

/** A path after a hop to a full URL is on that URL's host. */
function onOriginOf(location: string, match: Match): Match {
  const origin = parseFullUrl(location)?.origin;
  return origin && match.location?.startsWith("/") ? { ...match, location: origin + match.location } : match;
}

function createChains(rules: Rule[], hosts: string[]): Chains {
  const matcher = createMatcher(rules);
  const hasQuery = (rule: Rule) => rule.source.includes("?");
  const queryPaths = createMatcher(
    rules
      .filter(hasQuery)
      .map(({ source, ignoreCase }) => ({ source: splitSource(source).path, target: null, status: 410, ignoreCase })),
  );
  let index: Chains["routesFrom"] | undefined;
  return {
    matcher,
    settled: new Map(),
    routesFrom: (start) => (index ??= indexByStart(rules.map(toRoute)))(start),
    next(location) {
      const url = onSite(location, hosts);
      const match = url === undefined ? null : matcher.match(url);
      if (!match) return undefined;
      if (!hasQuery(match.rule)) return queryPaths.match(url!) ? undefined : onOriginOf(location, match);
      // What a wildcard put in the query may not fit this hop's own.
      if (hasStandIn(location) && hasNewSyntax(match.rule.source)) return undefined;
      // This hop drops the visitor's query, so it is skipped only where no later rule could see that query.
      const end = match.location && onSite(match.location, hosts);
      return end && (matcher.match(end) || queryPaths.match(end)) ? undefined : onOriginOf(location, match);
    },
  };
}

/** Where a fixed target ends. Each location is worked out once, which keeps a long chain linear. */
function settle(chains: Chains, first: Outcome): Outcome {
  const hops: { from: string; outcome: Outcome }[] = [];
  const seen = new Set<Rule>();
  let location = first.target;
  let repeats = 0;
  while (location !== null && !chains.settled.has(location)) {
    const match = chains.next(location);
    if (!match) break;
    if (seen.has(match.rule) && ++repeats > MAX_PATTERN_HOPS) {
      for (const { from } of hops) chains.settled.set(from, undefined);
      return first;
    }
    seen.add(match.rule);
    hops.push({ from: location, outcome: outcomeOf(match) });
    location = match.location;
  }
  let end = location === null ? undefined : chains.settled.get(location);
  for (const { from, outcome } of hops.reverse()) chains.settled.set(from, (end = then(outcome, end)));
  return then(first, end);
}

/** A location as the target of a rule, in which a `*` or `:name` would otherwise be a wildcard. */
function asTarget(location: string | null, source: string): string | null {
  if (location === null) return null;
  const { path, ...rest } = splitUrl(location);
  const plain = joinUrl({ path: escapeWildcards(path), ...rest });
  const template = parseTarget(plain, allWildcards(parseSource(source)));
  return withWildcards(fillTemplate(template, (name) => (name === "*" ? "%2A" : `%3A${name.slice(1)}`)));
}

function shorten(chains: Chains, rule: Rule, first: Outcome): Rule {
  const end = settle(chains, first);
  return end === first ? rule : withOutcome(rule, end);
}

/** An exact rule for the one request that `pattern`, as shortened so far, sends into `exact`. */
function shortcut(chains: Chains, original: Rule, pattern: Rule, exact: Route): Rule | undefined {
  const back: Rule = { source: splitUrl(pattern.target!).path, target: splitUrl(pattern.source).path, status: 301 };
  const known = parseSource(back.source).wildcards;
  if (!parseSource(pattern.source).wildcards.every((name) => known.includes(name))) return undefined;
  const path = createMatcher([back]).match(escapeUrl(exact.texts[0]!))?.location;
  const source = path && exactSource(path);
  const match = source && chains.matcher.match(source);
  if (!match || match.rule !== original || exact.pairs.length > 0) return undefined;
  return withOutcome({ source }, settle(chains, outcomeOf(match)));
}

/** Whether one rule does what `pattern` and the hop after it do, whatever the `*` holds. */
function actsAlike(chains: Chains, pattern: Rule, joined: Rule): boolean {
  const [before, after] = [createMatcher([pattern]), createMatcher([joined])];
  return STAR_SAMPLES.every((star) => {
    const request = exampleOf(pattern.source, (name) => (name === "*" ? star : standIn(name)));
    const location = before.match(request)?.location;
    const expected = location ? (chains.next(location) ?? { location }).location : undefined;
    return after.match(request)?.location === expected;
  });
}

/** The exact rules and the most specific pattern that an example can lead into. Undefined if there are too many, or one that no shortcut could stand for. */
function routesMet(chains: Chains, example: string): { exacts: Route[]; likeliest?: Route } | undefined {
  const template = templateOf(example);
  const exacts: Route[] = [];
  let likeliest: Route | undefined;
  for (const route of chains.routesFrom(template.texts[0]!)) {
    if (isNewKind(route.rule) && overlap(template, route)) return undefined;
    if (route.wildcards.length > 0) {
      if ((!likeliest || bySpecificity(route, likeliest) < 0) && overlap(template, route)) likeliest = route;
    } else if (overlap(template, route) && exacts.push(route) > MAX_SHORTCUTS) return undefined;
  }
  return { exacts, likeliest };
}

/** A pattern is joined to the next rule only if every request that it matches goes on to that rule, or has a shortcut. */
function flattenPattern(chains: Chains, original: Rule): Rule[] {
  const shortcuts: Rule[] = [];
  let pattern = original;
  for (let hop = 0; hop < MAX_PATTERN_HOPS; hop++) {
    const first = createMatcher([pattern]).match(exampleOf(pattern.source));
    if (!first?.location) break;
    if (!hasStandIn(splitUrl(first.location).path)) return [shorten(chains, pattern, outcomeOf(first)), ...shortcuts];
    if (!first.location.startsWith("/") || isNewKind(pattern)) break;

    const met = routesMet(chains, first.location);
    if (!met) break;
    const found = met.exacts.map((exact) => shortcut(chains, original, pattern, exact));
    shortcuts.push(...found.filter((rule) => rule !== undefined));

    const second = chains.next(first.location);
    if (!second || second.rule !== met.likeliest?.rule || found.includes(undefined)) break;
    const target = asTarget(second.location, pattern.source);
    const joined = { source: pattern.source, target, status: chainStatus(pattern.status, second.status) };
    if (!actsAlike(chains, pattern, joined)) break;
    pattern = joined;
  }
  return [pattern, ...shortcuts];
}

function flattenRule(chains: Chains, rule: Rule): Rule[] {
  const isSlashOnly = () => toRoute(rule).finalSlash !== "optional";
  if (rule.target === null) return [rule];
  if (isPattern(rule.source)) return isSlashOnly() ? [rule] : flattenPattern(chains, rule);
  const shortened = shorten(chains, rule, rule);
  // With another target, a rule that only adds a slash would start to match both spellings.
  return [shortened !== rule && isSlashOnly() ? rule : shortened];
}

/**
 * The rules as they are published: one hop each, sorted by source. Where a pattern leads into an exact rule, the
 * result has an extra exact rule that goes straight there.
 */
export function flattenChains(rules: Rule[], hosts: string[]): Rule[] {
  const chains = createChains(rules, hosts);
  const bySource = new Map<string, Rule>();
  for (const rule of rules) {
    const [own = rule, ...shortcuts] = flattenRule(chains, rule);
    // Such a rule works only while another shields its target, and an import of the table would refuse it.
    bySource.set(sourceKey(rule.source), own !== rule && feedsItself(own, hosts) ? rule : own);
    for (const extra of shortcuts)
      if (!bySource.has(sourceKey(extra.source))) bySource.set(sourceKey(extra.source), extra);
  }
  return [...bySource.values()].map(ruleOf).sort((a, b) => Number(a.source > b.source) - Number(a.source < b.source));
}
