import { escapeQuery, escapeUrl, foldCase, normalizePath, trimSlash } from "./path";
import { bySpecificity, fillTarget, passesQuery, toRoute, type Route } from "./route";
import { pathRegex, valueRegex } from "./route-regex";
import { allWildcards, hasQuery, isUnambiguous } from "./source";
import type { Rule, RuleStatus } from "./table";
import { joinUrl, normalizeQueryText, queryPairs, splitUrl, type UrlParts } from "./url-parts";

export { exactSource, isPattern, sourceKey } from "./source";

export interface Match {
  rule: Rule;
  status: RuleStatus;
  /** Fit for a `Location` header. Null when the status is 410. */
  location: string | null;
  /** The `Cache-Control` header to send, for a permanent redirect on a site that limits how long one is kept. */
  cacheControl?: string;
}

export interface Matcher {
  match(pathAndQuery: string): Match | null;
}

const ESCAPED_LETTER_OR_DIGIT = /%(?:3\d|[46][1-9A-F]|[57][\dA])/gi;

/** A request, with what is worked out from it at most once. */
interface Request extends UrlParts {
  pairs?: string[];
  /** The values of each query key, as they were sent. */
  values?: Map<string, string[]>;
}

type Lookup = (path: string, request: Request) => Match | undefined;

function addTo<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

const pairsOf = (request: Request): string[] => (request.pairs ??= queryPairs(request.query));

function valuesOf(request: Request): Map<string, string[]> {
  if (request.values) return request.values;
  request.values = new Map();
  for (const pair of escapeQuery(request.query).split("&")) {
    const [key = "", ...value] = pair.split("=");
    addTo(request.values, normalizeQueryText(key), value.join("="));
  }
  return request.values;
}

/** What a route captures from the query: for each key, the first value that fits. Undefined if the query does not do. */
function readQuery(route: Route, request: Request): string[] | undefined {
  if (!route.pairs.every((pair) => pairsOf(request).includes(pair))) return undefined;
  const values = (route.captures ?? []).map(({ key, wildcard }) => {
    const fitting = new RegExp(`^${valueRegex(route, wildcard)}$`);
    return (
      valuesOf(request)
        .get(key)
        ?.find((value) => fitting.test(value)) ?? ""
    );
  });
  return values.includes("") ? undefined : values;
}

/** `inPath` is what the path's wildcards took. Undefined if the request lacks what the route asks of its query. */
function answer(route: Route, request: Request, inPath: (string | undefined)[] = []): Match | undefined {
  const { rule } = route;
  const inQuery = hasQuery(route) ? readQuery(route, request) : [];
  if (!inQuery) return undefined;
  if (rule.target === null) return { rule, status: rule.status, location: null };
  const [wildcards, values] = [allWildcards(route), [...inPath, ...inQuery]];
  const target = splitUrl(fillTarget(rule.target, wildcards, (name) => values[wildcards.indexOf(name)] ?? ""));
  const passedQuery = passesQuery(route) ? escapeQuery(request.query) : "";
  target.query += target.query && passedQuery ? `&${passedQuery}` : passedQuery;
  target.fragment ||= escapeQuery(request.fragment);
  return { rule, status: rule.status, location: joinUrl(target) };
}

/** Rules that may share a path, filed under it and their rarest pair. */
function sharedPathIndex(routes: Route[]): (path: string, request: Request) => Route[] {
  const byPair = new Map<string, Route[]>();
  const crowd = (key: string) => byPair.get(key)?.length ?? 0;
  for (const route of routes) {
    const start = `${route.ignoreCase ? foldCase(route.texts[0]!) : route.texts[0]}?`;
    const [rarest = start] = route.pairs.map((pair) => start + pair).sort((a, b) => crowd(a) - crowd(b));
    addTo(byPair, rarest, route);
  }
  const hasAnyCase = routes.some((route) => route.ignoreCase);

  return (path, request) => {
    if (routes.length === 0 || !(hasAnyCase || request.query)) return [];
    const under = (start: string) => ["", ...pairsOf(request)].flatMap((pair) => byPair.get(`${start}?${pair}`) ?? []);
    const folded = hasAnyCase ? foldCase(path) : path;
    return folded === path ? under(path) : under(path).concat(under(folded).filter((route) => route.ignoreCase));
  };
}

/** A hash of the rules with no wildcard in their path. */
function exactLookup(routes: Route[]): Lookup {
  const isPlain = (route: Route) => !route.ignoreCase && !hasQuery(route);
  const findOthers = sharedPathIndex(routes.filter((route) => !isPlain(route)));
  const byPath = new Map<string, Route>();
  for (const route of routes) if (isPlain(route) && !byPath.has(route.texts[0]!)) byPath.set(route.texts[0]!, route);

  return (path, request) => {
    const key = trimSlash(path);
    const [found, plain] = [findOthers(key, request), byPath.get(key)];
    if (plain) found.push(plain);
    for (const route of found.length > 1 ? found.sort(bySpecificity) : found) {
      const match = route.finalSlash !== (key === path ? "required" : "forbidden") && answer(route, request);
      if (match) return match;
    }
    return undefined;
  };
}

/** Patterns, filed under the folder that they start in, so that a path meets only those above it. */
function patternLookup(routes: Route[]): Lookup {
  const byFolder = new Map<string, { route: Route; regex?: RegExp }[]>();
  const spell = routes.some((route) => route.ignoreCase) ? foldCase : (path: string) => path;
  let longest = -1;
  for (const route of routes.filter(isUnambiguous).sort(bySpecificity)) {
    const folder = spell(route.texts[0]!).replace(/\/[^/]*$/, "");
    longest = Math.max(longest, folder.length);
    addTo(byFolder, folder, { route });
  }

  return (given, request) => {
    const path = spell(given);
    let sent: string | undefined;
    for (let end = Math.min(path.length, longest); end >= 0; end--) {
      if (end < path.length && path[end] !== "/") continue;
      for (const pattern of byFolder.get(path.slice(0, end)) ?? []) {
        sent ??= escapeUrl(request.path).replace(ESCAPED_LETTER_OR_DIGIT, decodeURIComponent);
        const captures = (pattern.regex ??= new RegExp(`^${pathRegex(pattern.route)}$`)).exec(sent);
        const match = captures && answer(pattern.route, request, captures.slice(1));
        if (match) return match;
      }
    }
    return undefined;
  };
}

/** The `Cache-Control` header for an answer, if it needs one. Browsers keep only permanent redirects by themselves. */
const cacheControlFor = (status: number, cacheSeconds: number | undefined): string | undefined =>
  cacheSeconds !== undefined && (status === 301 || status === 308) ? `max-age=${cacheSeconds}` : undefined;

/** Exact rules win over patterns, and a more specific pattern over a less specific one. */
export function createMatcher(rules: Rule[], cacheSeconds?: number): Matcher {
  const routes = rules.map(toRoute);
  const matchExact = exactLookup(routes.filter((route) => route.wildcards.length === 0));
  const matchPattern = patternLookup(routes.filter((route) => route.wildcards.length > 0));
  return {
    match(pathAndQuery) {
      const request = splitUrl(pathAndQuery);
      const path = normalizePath(request.path);
      const match = matchExact(path, request) ?? matchPattern(path, request) ?? null;
      const cacheControl = match && cacheControlFor(match.status, cacheSeconds);
      return cacheControl ? { ...match, cacheControl } : match;
    },
  };
}
