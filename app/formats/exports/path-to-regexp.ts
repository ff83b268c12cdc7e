// Vercel and Next.js share one shape of redirect, whose source and destination are path-to-regexp templates.
import { createMatcher } from "~client/matcher";
import { matchesFolder, starShape, type Route } from "~client/route";
import { joinUrl, splitUrl } from "~client/url-parts";
import { escapeRegex } from "~/base/escape-regex";
import { exampleOf } from "~/engine/rules/examples";
import { percentEscape, type Warn, type WarningCode } from "./exporter";
import { decodeQueryPair, folderRoute, hostTarget, sourceSpellings } from "./host-routes";

const MAX_TEMPLATE_LENGTH = 4096;

export interface Redirect {
  source: string;
  has?: { type: "query"; key: string; value: string }[];
  destination: string;
  statusCode: number;
}

function starOf(route: Route): string {
  const { followsSlash, mayBeEmpty } = starShape(route);
  if (mayBeEmpty) return followsSlash ? ":splat([^/].*|)" : ":splat(.*)";
  return followsSlash ? ":splat([^/](?:.*[^/])?)" : ":splat(.*[^/])";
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

function redirectsOf(route: Route, optionalSlash: string): Redirect[] {
  const slashes = { optional: route.texts.at(-1)!.endsWith("/") ? "" : optionalSlash, required: "/", forbidden: "" };
  const has = route.pairs
    .map(decodeQueryPair)
    .map(([key, value]) => ({ type: "query" as const, key, value: escapeRegex(value) }));
  const quote = (text: string) => text.replace(/^\w|[(){}:*+?]/g, "\\$&");
  return sourceSpellings(route, starOf(route), quote).map((source) => ({
    source: source + slashes[route.finalSlash],
    ...(has.length > 0 && { has }),
    destination: destinationOf(route),
    statusCode: route.rule.status,
  }));
}

/** Both pass the whole query on, so a rule with a query matches its own target if the path stays. */
function loopsOnQuery({ rule, pairs }: Route): boolean {
  const matcher = createMatcher([rule]);
  const location = pairs.length > 0 && matcher.match(exampleOf(rule.source))?.location;
  return Boolean(location && matcher.match(`${splitUrl(location).path}?${pairs.join("&")}`));
}

function obstacleTo(route: Route, product: string): [WarningCode, string] | undefined {
  if (route.rule.status === 410) return ["gone_unsupported", `${product} redirects cannot answer 410`];
  if (route.pairs.some((pair) => pair.endsWith("=")))
    return ["query_unsupported", `${product} cannot match an empty query value`];
  if (/#.*\?/.test(route.rule.target ?? "")) return ["path_unsupported", `${product} cannot put a ? in a fragment`];
  if (route.wildcards.length > 0 && /(\$|%24)\w/.test(route.rule.target ?? "")) {
    return ["path_unsupported", "a $ in a pattern's target could be read as a capture"];
  }
  if (loopsOnQuery(route)) return ["would_loop", `${product} keeps the matched query and would loop`];
  return undefined;
}

/** A rule's entries, or none and a warning. `optionalSlash` is what lets a source take a final slash. */
export function redirectsFor(route: Route, product: string, optionalSlash: string, warn: Warn): Redirect[] {
  const obstacle = obstacleTo(route, product);
  if (obstacle) {
    warn(obstacle[0], `Left out, as ${obstacle[1]}`, route);
    return [];
  }
  const folder = matchesFolder(route) ? redirectsOf(folderRoute(route), "") : [];
  const redirects = [...redirectsOf(route, optionalSlash), ...folder];
  if (redirects.some(({ source, destination }) => Math.max(source.length, destination.length) > MAX_TEMPLATE_LENGTH)) {
    warn(
      "too_long",
      `Left out, as ${product} takes ${MAX_TEMPLATE_LENGTH} characters in a source or destination`,
      route,
    );
    return [];
  }
  if (route.pairs.length > 0) warn("query_differs", `${product} passes the matched query on to the target`, route);
  return redirects;
}
