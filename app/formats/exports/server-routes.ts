// nginx, Apache and Caddy all offer the decoded path, which is quick to look up and covers every spelling, and the
// request as it was sent. Patterns read the latter, so that a capture stays escaped and cannot break a header.
import { fillTarget, type Route } from "~client/route";
import { pathRegex, textRegex, valueRegex } from "~client/route-regex";
import { allWildcards, hasQuery } from "~client/source";
import { splitUrl, type UrlParts } from "~client/url-parts";
import { percentEscape } from "./exporter";

/** A request whose decoded path stands for another: servers decode `%2F`, merge slashes and resolve `..`. */
export const BLURRED_REQUEST = String.raw`[^?]*?(?://|%2[Ff]|%[01]|/(?:\.|%2[Ee]){1,2}(?:[/?]|$))`;
/** The same, where a space ends the request. */
export const BLURRED_BEFORE_SPACE = BLURRED_REQUEST.replace("[^?]", "[^? ]").replace("$", " ");
const BLURRED_PATH = new RegExp(`^${BLURRED_REQUEST}`);
/** What one of the three config languages reads as syntax, even between quotes. */
const CONFIG_SYNTAX = /["\\`${}\p{C}]|[^\P{Z} ]/u;

export const REDIRECT_STATUSES = [301, 302, 307, 308];
export const PERMANENT_STATUSES = [301, 308];

export interface PlainRoute extends Route {
  /** Decoded, with no final slash. */
  path: string;
}

export function decodePath(path: string): string | undefined {
  try {
    return decodeURIComponent(path.replace(/%(?![\dA-F]{2})/g, "%25"));
  } catch {
    return undefined;
  }
}

function plainPathOf(route: Route): string | undefined {
  const [text = ""] = route.texts;
  if (hasQuery(route) || route.finalSlash !== "optional" || BLURRED_PATH.test(text)) return undefined;
  const path = decodePath(text);
  return path === undefined || CONFIG_SYNTAX.test(path) ? undefined : path;
}

/**
 * In the order that a server tries them: exact rules on the request as sent, on the decoded path, then patterns.
 * A plain path in any case is the first kind of pattern, as it yields to a rule for one spelling.
 */
export function groupRoutes(routes: Route[]): { asSent: Route[]; plain: PlainRoute[]; patterns: Route[] } {
  const groups: ReturnType<typeof groupRoutes> = { asSent: [], plain: [], patterns: [] };
  for (const route of routes) {
    const isExact = route.wildcards.length === 0 && (!route.ignoreCase || hasQuery(route));
    const path = isExact ? plainPathOf(route) : undefined;
    if (path !== undefined) groups.plain.push({ ...route, path });
    else (isExact ? groups.asSent : groups.patterns).push(route);
  }
  return groups;
}

/** An escaped `&`, `=` or `+` means something else than the bare one in a query, and a space has two spellings. */
const QUERY_SPELLINGS: Record<string, string> = {
  "%20": String.raw`(?:\+|%20)`,
  "%26": "%26",
  "%2B": "%2[Bb]",
  "/": "(?:/|%2[Ff])",
  "%3D": "(?:=|%3[Dd])",
  "%3F": "(?:[?]|%3[Ff])",
};

const queryTextRegex = (text: string): string =>
  text
    .split(/(%2[06B]|%3[DF]|\/)/)
    .map((piece, index) => (index % 2 ? QUERY_SPELLINGS[piece] : textRegex(piece)))
    .join("");

/** Matches one `key=value` pair of a query, without the `&` around it. */
function pairRegex(pair: string): string {
  const [key = "", value = ""] = pair.split("=");
  return queryTextRegex(key) + (value ? `=${queryTextRegex(value)}` : "=?");
}

/** One expression for each pair that a request's query must have, with a group for each captured value. */
export const queryRegexes = (route: Route): string[] => [
  ...route.pairs.map(pairRegex),
  ...(route.captures ?? []).map(({ key, wildcard }) => `${queryTextRegex(key)}=(${valueRegex(route, wildcard)})`),
];

/** For PCRE: matches the start of a path and query as they were sent. `end` matches where they end. */
export function requestRegex(route: Route, end: string): string {
  const conditions = queryRegexes(route).map((pair) => `(?=(?:[^ ]*?&)??${pair}(?:&|${end}))`);
  return pathRegex(route) + (conditions.length > 0 ? `[?]${conditions.join("")}` : `(?:[?]|${end})`);
}

/** A route's target in parts. `capture` writes a reference to the nth group. No `$` is left in the rest. */
export function targetParts(
  route: Route,
  capture: (group: number) => string,
  quote = (text: string) => text,
): UrlParts {
  const [{ rule }, wildcards] = [route, allWildcards(route)];
  const valueOf = (wildcard: string) => capture(wildcards.indexOf(wildcard) + 1);
  return splitUrl(
    fillTarget(rule.target ?? "", wildcards, valueOf, (text) => quote(text.replace(/\$/g, percentEscape))),
  );
}
