import { escapeQuery, escapeUrl, normalizePath, trimSlash } from "./path";
import { bySpecificity, fillTarget, toRoute, type Route } from "./route";
import { pathRegex } from "./route-regex";
import { isUnambiguous } from "./source";
import type { Rule, RuleStatus } from "./table";
import { joinUrl, queryPairs, splitUrl, type UrlParts } from "./url-parts";

export { exactSource, isPattern, sourceKey } from "./source";

export interface Match {
  rule: Rule;
  status: RuleStatus;
  /** Fit for a `Location` header. Null when the status is 410. */
  location: string | null;
}

export interface Matcher {
  match(pathAndQuery: string): Match | null;
}

const ESCAPED_LETTER_OR_DIGIT = /%(?:3\d|[46][1-9A-F]|[57][\dA])/gi;

function answer({ rule, wildcards, pairs }: Route, request: UrlParts, captures: (string | undefined)[] = []): Match {
  if (rule.target === null) return { rule, status: rule.status, location: null };
  const target = splitUrl(fillTarget(rule.target, wildcards, (name) => captures[wildcards.indexOf(name) + 1] ?? ""));
  const passedQuery = pairs.length > 0 ? "" : escapeQuery(request.query);
  target.query += target.query && passedQuery ? `&${passedQuery}` : passedQuery;
  target.fragment ||= escapeQuery(request.fragment);
  return { rule, status: rule.status, location: joinUrl(target) };
}

const hasPairs = (route: Route, pairs: string[]): boolean => route.pairs.every((pair) => pairs.includes(pair));

function addTo<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** A hash of exact rules. One with a query is filed under its path and its rarest pair. */
function exactIndex(routes: Route[]): (path: string, request: UrlParts) => Match | undefined {
  const byPath = new Map<string, Route>();
  const byPair = new Map<string, Route[]>();
  const crowd = (key: string) => byPair.get(key)?.length ?? 0;
  for (const route of routes) {
    const path = route.texts[0]!;
    const [rarest] = route.pairs.map((pair) => `${path}?${pair}`).sort((a, b) => crowd(a) - crowd(b));
    if (rarest) addTo(byPair, rarest, route);
    else if (!byPath.has(path)) byPath.set(path, route);
  }

  return (path, request) => {
    const key = trimSlash(path);
    let route = byPath.get(key);
    if (route?.finalSlash === (key === path ? "required" : "forbidden")) route = undefined;
    if (request.query && byPair.size > 0) {
      const pairs = queryPairs(request.query);
      const candidates = pairs.flatMap((pair) => byPair.get(`${key}?${pair}`) ?? []);
      route = candidates.filter((candidate) => hasPairs(candidate, pairs)).sort(bySpecificity)[0] ?? route;
    }
    return route && answer(route, request);
  };
}

/** Patterns, filed under the folder that they start in, so that a path meets only those above it. */
function patternIndex(routes: Route[]): (path: string, request: UrlParts) => Match | undefined {
  const byFolder = new Map<string, { route: Route; regex?: RegExp }[]>();
  let longest = -1;
  for (const route of routes.filter(isUnambiguous).sort(bySpecificity)) {
    const folder = route.texts[0]!.replace(/\/[^/]*$/, "");
    longest = Math.max(longest, folder.length);
    addTo(byFolder, folder, { route });
  }

  return (path, request) => {
    let sent: string | undefined;
    let pairs: string[] | undefined;
    for (let end = Math.min(path.length, longest); end >= 0; end--) {
      if (end < path.length && path[end] !== "/") continue;
      for (const pattern of byFolder.get(path.slice(0, end)) ?? []) {
        sent ??= escapeUrl(request.path).replace(ESCAPED_LETTER_OR_DIGIT, decodeURIComponent);
        const captures = (pattern.regex ??= new RegExp(`^${pathRegex(pattern.route)}$`)).exec(sent);
        if (captures && hasPairs(pattern.route, (pairs ??= queryPairs(request.query)))) {
          return answer(pattern.route, request, captures);
        }
      }
    }
    return undefined;
  };
}

/** Exact rules win over patterns, and a more specific pattern over a less specific one. */
export function createMatcher(rules: Rule[]): Matcher {
  const routes = rules.map(toRoute);
  const matchExact = exactIndex(routes.filter((route) => route.wildcards.length === 0));
  const matchPattern = patternIndex(routes.filter((route) => route.wildcards.length > 0));
  return {
    match(pathAndQuery) {
      const request = splitUrl(pathAndQuery);
      const path = normalizePath(request.path);
      return matchExact(path, request) ?? matchPattern(path, request) ?? null;
    },
  };
}
