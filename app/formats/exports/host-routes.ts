// Hosts compare a rule with the path as it was sent, so each likely spelling needs an entry of its own.
import { escapeUrl } from "~client/path";
import { fillTarget, passesQuery, starShape, toRoute, type Route } from "~client/route";
import { allWildcards, endsInStar, fillTemplate, isNarrowed, splitSource } from "~client/source";
import type { Rule } from "~client/table";
import { joinUrl, splitUrl } from "~client/url-parts";
import { findLoops } from "~/engine/rules/loops";
import type { ExportInput, Warn, WarningCode } from "./exporter";
import { PERMANENT_STATUSES } from "./server-routes";

/** Why a rule must be left out, in words that follow "Left out, as". */
export type Obstacle = [WarningCode, string] | undefined;

/** Some hosts replace `:a` inside `:ab`, so a pattern with such names is given numbers instead. */
export function placeholderOf(route: Route, wildcard: string): string {
  if (wildcard === "*") return ":splat";
  const wildcards = allWildcards(route);
  const names = [...wildcards.filter((name) => name !== "*"), ":splat"];
  const clashes = names.some(
    (name, index) => name[1] === "_" || names.some((other, at) => at !== index && other.startsWith(name)),
  );
  return clashes ? `:p${wildcards.indexOf(wildcard) + 1}` : wildcard;
}

/** The source's path as browsers send it, and with the lower-case escapes that some tools write. */
export function sourceSpellings(
  route: Route,
  valueOf = (wildcard: string) => (wildcard === "*" ? wildcard : placeholderOf(route, wildcard)),
  quote: (text: string, index: number) => string = (text) => text,
): string[] {
  const upper = route.texts.map(escapeUrl);
  const lower = upper.map((text) => text.replace(/%[89A-F][\dA-F]/g, (escape) => escape.toLowerCase()));
  return [...new Set([upper, lower].map((texts) => fillTemplate({ ...route, texts: texts.map(quote) }, valueOf)))];
}

/** The target, or a part of it, with placeholders for its wildcards. `quote` is applied to the rest. */
export const hostTarget = (route: Route, quote: (text: string) => string, part = route.rule.target ?? ""): string =>
  fillTarget(part, allWildcards(route), (wildcard) => placeholderOf(route, wildcard), quote);

/** The route with its source's final star, and the star in its target, written as something else. */
export function withStarAs({ rule }: Route, text: string): Route {
  const source = splitSource(rule.source);
  const path = source.path.replace(/\*+\/?$/, text);
  return toRoute({ ...rule, source: joinUrl({ ...source, path }), target: rule.target?.replace("*", text) ?? null });
}

const FIRST_SEGMENT = ":_first";

/** What `/docs/**` is to a `_redirects` file: one segment, or one and the rest. */
export const bySegments = (route: Route): [one: Route, more: Route] => [
  withStarAs(route, FIRST_SEGMENT),
  withStarAs(route, `${FIRST_SEGMENT}/*`),
];

/** What a `_redirects` file cannot say of `{#name}` and `**`. */
export function narrowingObstacle(route: Route, product: string): Obstacle {
  if (route.narrowed?.some((wildcard) => wildcard !== "*")) {
    return ["pattern_unsupported", `${product} has no wildcard for digits only`];
  }
  const isWholeEnd = endsInStar(route) && route.texts.at(-2)!.endsWith("/") && route.finalSlash === "optional";
  if (isNarrowed(route, "*") && (!isWholeEnd || /\*\w/.test(route.rule.target ?? ""))) {
    return ["pattern_unsupported", `${product} takes ** only after a slash at the end`];
  }
  return undefined;
}

export const repeatsKey = ({ pairs }: Route): boolean =>
  new Set(pairs.map((pair) => pair.split("=")[0])).size < pairs.length;

export const hasOwnQuery = ({ rule }: Route): boolean => splitUrl(rule.target ?? "").query !== "";

/** The rule as it acts on a host that keeps the query that it matched. */
function keepingQuery({ rule, pairs, captures = [] }: Route): Rule {
  const target = splitUrl(rule.target ?? "");
  const query = [target.query, ...pairs, ...captures.map(({ key, wildcard }) => `${key}=${wildcard}`)];
  return { ...rule, dropsQuery: false, target: joinUrl({ ...target, query: query.filter(Boolean).join("&") }) };
}

/** The rules that would loop, alone or with others, on a host that passes on a query which they drop. */
export function loopsOnQuery(
  { routes, host }: ExportInput,
  keepsQuery: (route: Route) => boolean = () => true,
): Set<Route> {
  const differs = (route: Route) => route.rule.target !== null && !passesQuery(route) && keepsQuery(route);
  const changed = new Map(routes.filter(differs).map((route) => [keepingQuery(route), route]));
  if (changed.size === 0) return new Set();
  const others = routes.filter((route) => !differs(route)).map(({ rule }) => rule);
  const loops = findLoops(others, [...changed.keys()], host ? [host] : []);
  return new Set([...loops.keys()].map((rule) => changed.get(rule)!));
}

export function warnOfCacheTime({ table, warn }: ExportInput, product: string): void {
  if (table.cacheSeconds !== undefined && table.rules.some(({ status }) => PERMANENT_STATUSES.includes(status))) {
    warn("cache_unsupported", `A redirect on ${product} cannot say how long a browser may keep it.`);
  }
}

export function warnOfCase(route: Route, product: string, warn: Warn): void {
  if (route.ignoreCase) warn("case_differs", `Matched only as written, as ${product} cannot ignore case`, route);
}

/** The rule that `/docs/*` amounts to for `/docs` itself, which hosts need as an entry of its own. */
export const folderRoute = (route: Route): Route => ({
  ...route,
  rule: { ...route.rule, target: route.rule.target?.replace("*", "") ?? null },
  texts: [...route.texts.slice(0, -2), route.texts.at(-2)!.slice(0, -1)],
  wildcards: route.wildcards.slice(0, -1),
});

/** What a `_redirects` file's target starts with. Undefined, with a warning, when the rule must be left out. */
export function originFor(route: Route, { host, warn }: ExportInput): string | undefined {
  if (!route.wildcards.includes("*") || !route.rule.target?.startsWith("/*")) return "";
  if (host) return `https://${host}`;
  warn(
    "needs_host",
    "Left out until the site has a host name, as a capture could turn the target into //another.host",
    route,
  );
  return undefined;
}

/** Warns of what a `_redirects` file does a little differently. */
export function warnOfDifferences(route: Route, product: string, warn: Warn): void {
  warnOfCase(route, product, warn);
  if (passesQuery(route) && hasOwnQuery(route)) {
    warn("query_differs", `${product} drops the visitor's query where the target has its own`, route);
  } else if (!passesQuery(route) && !hasOwnQuery(route) && route.rule.target !== null) {
    warn("query_differs", `${product} passes the visitor's query on to the target`, route);
  }
  if (endsInStar(route) && !starShape(route).mayEndInSlash) {
    warn("pattern_differs", `${product} lets * be empty or end in a slash, even in the middle of the target`, route);
  }
}

/** Keeps the rules whose entries fit under a host's limit. A rule is kept or left out whole. */
export function withinLimit<Entry>(
  rules: { route: Route; entries: Entry[] }[],
  limit: number,
  problem: string,
  warn: Warn,
): Entry[] {
  const kept: Entry[] = [];
  for (const { route, entries } of rules) {
    if (kept.length + entries.length <= limit) kept.push(...entries);
    else warn("too_many_rules", problem, route);
  }
  return kept;
}

export function decodeQueryPair(pair: string): [key: string, value: string] {
  const [decoded] = new URLSearchParams(pair);
  return decoded ?? ["", ""];
}
