import type { Route } from "~client/route";
import { pathRegex } from "~client/route-regex";
import { joinUrl } from "~client/url-parts";
import { heading, PLAIN_TEXT, toLines, type Exporter, type ExportInput } from "./exporter";
import {
  BLURRED_REQUEST,
  groupRoutes,
  pairRegex,
  REDIRECT_STATUSES,
  targetParts,
  type PlainRoute,
} from "./server-routes";

type Entry = [key: string, ...values: string[]];

const mapBlock = (input: string, outputs: string[], entries: Entry[]): string[] => [
  `map "${input}" ${outputs.map((name) => `{pathmend_${name}}`).join(" ")} {`,
  ...entries.map((words) => `\t${words.map((word) => `"${word}"`).join(" ")}`),
  `\tdefault${' ""'.repeat(outputs.length)}`,
  "}",
];

/** `STATUS|LOCATION|JOINER|FRAGMENT`. The joiner goes before the visitor's query; with none, the query is dropped. */
function answerOf(route: Route): string {
  const { fragment, ...target } = targetParts(route, (group) => `\${${group}}`);
  const joiner = target.query ? "&" : "?";
  return [route.rule.status, joinUrl({ ...target, fragment: "" }), route.pairs.length > 0 ? "" : joiner, fragment].join(
    "|",
  );
}

const ordersOf = (items: string[]): string[][] =>
  items.length <= 1
    ? [items]
    : items.flatMap((item, index) => ordersOf(items.toSpliced(index, 1)).map((rest) => [item, ...rest]));

/** RE2 has no look-ahead, so every order of the pairs is spelled out. It takes linear time on any expression. */
function byRequest(route: Route): Entry {
  const orders = ordersOf(route.pairs.map(pairRegex)).map((pairs) => pairs.map((pair) => `(?:.*&)?${pair}`).join("&"));
  const query = route.pairs.length > 0 ? `[?](?:${orders.join("|")})(?:&|$)` : "(?:[?]|$)";
  return [`~^${pathRegex(route)}${query}`, answerOf(route)];
}

/** Unlike the `path` matcher, a map's text keys keep their case and have no wildcards. */
const byPath = (route: PlainRoute): Entry[] =>
  (route.path === "/" ? ["/"] : [route.path, `${route.path}/`]).map((path) => [path, answerOf(route)]);

function write(input: ExportInput): string {
  const { asSent, plain, patterns } = groupRoutes(input.routes);
  return toLines([
    heading(input),
    "# Import this file inside the site's block.",
    "",
    "# Exact rules that depend on the query or on how the path is spelled.",
    ...mapBlock("{http.request.orig_uri}", ["sent"], [...asSent.map(byRequest), [`~^${BLURRED_REQUEST}`, "blurred"]]),
    "# Exact rules.",
    ...mapBlock("{http.request.orig_uri.path}", ["exact"], plain.flatMap(byPath)),
    "# Patterns, most specific first.",
    ...mapBlock("{http.request.orig_uri}", ["wild"], patterns.map(byRequest)),
    "",
    "# The first answer wins. A map is searched at each use, so the answer is kept in a variable.",
    ...mapBlock(
      "{pathmend_sent} {pathmend_exact} {pathmend_wild}",
      ["first"],
      [[String.raw`~^(?:blurred \S* | *)(\S*)`, "${1}"]],
    ),
    "vars pathmend_rule {pathmend_first}",
    ...mapBlock(
      "{http.vars.pathmend_rule} {http.request.orig_uri.query}",
      ["code", "to"],
      [
        [String.raw`~^(\d+)\|([^|]*)\|([?&])\|(\S*) (.+)`, "${1}", "${2}${3}${5}${4}"],
        [String.raw`~^(\d+)\|([^|]*)\|[?&]?\|(\S*)`, "${1}", "${2}${3}"],
      ],
    ),
    ...[...REDIRECT_STATUSES, 410].map((status) => `@pathmend_${status} vars_regexp {pathmend_code} ^${status}$`),
    ...REDIRECT_STATUSES.map((status) => `redir @pathmend_${status} {pathmend_to} ${status}`),
    "handle @pathmend_410 {",
    "\trespond 410",
    "}",
  ]);
}

export const caddy: Exporter = {
  title: "Caddy",
  fileName: "pathmend.caddy",
  contentType: PLAIN_TEXT,
  install:
    "# Save it beside the Caddyfile, import it first in the site's block, and reload Caddy:\nexample.com {\n\timport pathmend.caddy\n}",
  write,
};
