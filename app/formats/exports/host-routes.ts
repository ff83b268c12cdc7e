// Hosts compare a rule with the path as it was sent, so each likely spelling needs an entry of its own.
import { escapeUrl } from "~client/path";
import { fillTarget, starShape, type Route } from "~client/route";
import { endsInStar, fillTemplate } from "~client/source";
import type { ExportInput, Warn } from "./exporter";

/** Some hosts replace `:a` inside `:ab`, so a pattern with such names is given numbers instead. */
function placeholderOf({ wildcards }: Route, wildcard: string): string {
  if (wildcard === "*") return ":splat";
  const names = [...wildcards.filter((name) => name !== "*"), ":splat"];
  const clashes = names.some(
    (name, index) => name[1] === "_" || names.some((other, at) => at !== index && other.startsWith(name)),
  );
  return clashes ? `:p${wildcards.indexOf(wildcard) + 1}` : wildcard;
}

/** The source's path as browsers send it, and with the lower-case escapes that some tools write. */
export function sourceSpellings(route: Route, star = "*", quote = (text: string) => text): string[] {
  const upper = route.texts.map(escapeUrl);
  const lower = upper.map((text) => text.replace(/%[89A-F][\dA-F]/g, (escape) => escape.toLowerCase()));
  const valueOf = (wildcard: string) => (wildcard === "*" ? star : placeholderOf(route, wildcard));
  return [...new Set([upper, lower].map((texts) => fillTemplate({ ...route, texts: texts.map(quote) }, valueOf)))];
}

/** The target, or a part of it, with placeholders for its wildcards. `quote` is applied to the rest. */
export const hostTarget = (route: Route, quote: (text: string) => string, part = route.rule.target ?? ""): string =>
  fillTarget(part, route.wildcards, (wildcard) => placeholderOf(route, wildcard), quote);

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
  if (route.pairs.length === 0 && /^[^#]*\?/.test(route.rule.target ?? "")) {
    warn("query_differs", `${product} drops the visitor's query where the target has its own`, route);
  }
  if (endsInStar(route) && !starShape(route).mayBeEmpty) {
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
