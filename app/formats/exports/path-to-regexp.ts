// Vercel and Next.js share one shape of redirect, whose source and destination are path-to-regexp templates.
import { matchesFolder, parseTarget, passesQuery, starShape, type Route } from "~client/route";
import { allWildcards, takesDigits } from "~client/source";
import { joinUrl, splitUrl } from "~client/url-parts";
import { escapeRegex } from "~/base/escape-regex";
import { percentEscape, type ExportInput } from "./exporter";
import {
  decodeQueryPair,
  folderRoute,
  hostTarget,
  loopsOnQuery,
  placeholderOf,
  repeatsKey,
  sourceSpellings,
  warnOfCacheTime,
  type Obstacle,
} from "./host-routes";

const MAX_TEMPLATE_LENGTH = 4096;

export interface Redirect {
  source: string;
  has?: { type: "query"; key: string; value: string }[];
  destination: string;
  statusCode: number;
}

export interface Dialect {
  product: string;
  /** What lets a source take a final slash. */
  optionalSlash: string;
  /** Whether the host ignores case by itself. */
  ignoresCase: boolean;
}

function starOf(route: Route): string {
  const { followsSlash, mayBeEmpty, mayEndInSlash } = starShape(route);
  if (mayBeEmpty) return followsSlash ? ":splat([^/].*|)" : ":splat(.*)";
  if (mayEndInSlash) return followsSlash ? ":splat([^/].*)" : ":splat(.+)";
  return followsSlash ? ":splat([^/](?:.*[^/])?)" : ":splat(.*[^/])";
}

/** Text in any case, as one group with no name. A source must start with a slash of its own. */
function inAnyCase(text: string): string {
  const [, slash = "", rest = ""] = /^(\/?)(.*)$/.exec(text)!;
  const letters = escapeRegex(rest).replace(/[a-z]/gi, (letter) => `[${letter.toUpperCase()}${letter.toLowerCase()}]`);
  return slash + (rest && `(${letters})`);
}

function sourcesOf(route: Route, { ignoresCase }: Dialect): string[] {
  const spellsCase = route.ignoreCase && !ignoresCase;
  // `/a*` → `/b/*` takes `/a/x` too, and leaves its slash behind.
  const mayMeetSlash = starShape(route).followsSlash && !route.texts[route.wildcards.indexOf("*")]!.endsWith("/");
  const valueOf = (wildcard: string): string => {
    if (wildcard === "*") return (mayMeetSlash ? "{/}?" : "") + starOf(route);
    // With a group on either side, a name must say what it takes.
    const isBesideGroup = spellsCase || route.narrowed !== undefined;
    const takes = takesDigits(route, wildcard) ? "([0-9]+)" : isBesideGroup ? "([^/]+)" : "";
    return placeholderOf(route, wildcard) + takes;
  };
  return sourceSpellings(route, valueOf, spellsCase ? inAnyCase : (text) => text.replace(/^\w|[(){}:*+?]/g, "\\$&"));
}

/** Both hosts decode a value before they compare it. */
function conditionsOf(route: Route): NonNullable<Redirect["has"]> {
  const inPath = parseTarget(splitUrl(route.rule.target ?? "").path, allWildcards(route)).wildcards;
  const fixed = route.pairs.map(decodeQueryPair).map(([key, value]) => ({ key, value: escapeRegex(value) }));
  const captured = (route.captures ?? []).map(({ key, wildcard }) => {
    const takes = takesDigits(route, wildcard)
      ? "[0-9]"
      : inPath.includes(wildcard)
        ? String.raw`[^/?#\\\x00-\x1f]`
        : ".";
    return { key: decodeQueryPair(key)[0], value: `(?<${placeholderOf(route, wildcard).slice(1)}>${takes}+)` };
  });
  return [...fixed, ...captured].map((condition) => ({ type: "query", ...condition }));
}

/** A destination cannot use backslashes, so template syntax is percent-escaped, as is a letter that follows a name. */
function destinationOf(route: Route): string {
  const [, origin = "", rest = ""] = /^(https?:\/\/[^/]*)?(.*)$/.exec(route.rule.target ?? "")!;
  const { path, query, fragment } = splitUrl(rest);
  const fill = (part: string, syntax: RegExp) => hostTarget(route, (text) => text.replace(syntax, percentEscape), part);
  const inPath = /^\w|[()*+?:$]/g;
  const filledQuery = fill(`?${query}`, /^\w|[*$]|:(?=\w)/g).slice(1);
  return origin + joinUrl({ path: fill(path, inPath), query: filledQuery, fragment: fill(fragment, inPath) });
}

function redirectsOf(route: Route, dialect: Dialect): Redirect[] {
  const optional = route.texts.at(-1)!.endsWith("/") ? "" : dialect.optionalSlash;
  const has = conditionsOf(route);
  return sourcesOf(route, dialect).map((source) => ({
    source: source + { optional, required: "/", forbidden: "" }[route.finalSlash],
    ...(has.length > 0 && { has }),
    destination: destinationOf(route),
    statusCode: route.rule.status,
  }));
}

function obstacleTo(route: Route, product: string, looping: Set<Route>): Obstacle {
  if (route.rule.status === 410) return ["gone_unsupported", `${product} redirects cannot answer 410`];
  if (route.pairs.some((pair) => pair.endsWith("=")))
    return ["query_unsupported", `${product} cannot match an empty query value`];
  if (repeatsKey(route)) return ["query_unsupported", `${product} matches one value for a query key`];
  if (/#.*\?/.test(route.rule.target ?? "")) return ["path_unsupported", `${product} cannot put a ? in a fragment`];
  if (allWildcards(route).length > 0 && /(\$|%24)\w/.test(route.rule.target ?? "")) {
    return ["path_unsupported", "a $ in a pattern's target could be read as a capture"];
  }
  if (looping.has(route)) return ["would_loop", `${product} keeps the matched query and would loop`];
  return undefined;
}

/** Each rule's entries, or none and a warning. */
export function redirectsFor(input: ExportInput, dialect: Dialect): { route: Route; entries: Redirect[] }[] {
  const [{ warn }, { product }, looping] = [input, dialect, loopsOnQuery(input)];
  const isTooLong = ({ source, destination }: Redirect) =>
    Math.max(source.length, destination.length) > MAX_TEMPLATE_LENGTH;
  const tooLong: Obstacle = [
    "too_long",
    `${product} takes ${MAX_TEMPLATE_LENGTH} characters in a source or destination`,
  ];
  warnOfCacheTime(input, product);
  return input.routes.flatMap((route) => {
    const folder = matchesFolder(route) ? redirectsOf(folderRoute(route), { ...dialect, optionalSlash: "" }) : [];
    const entries = [...redirectsOf(route, dialect), ...folder];
    const obstacle = obstacleTo(route, product, looping) ?? (entries.some(isTooLong) ? tooLong : undefined);
    if (obstacle) warn(obstacle[0], `Left out, as ${obstacle[1]}`, route);
    else if (!passesQuery(route))
      warn("query_differs", `${product} passes the visitor's query on to the target`, route);
    return obstacle ? [] : { route, entries };
  });
}
