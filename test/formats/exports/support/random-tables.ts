import fc from "fast-check";
import { exampleOf } from "~/engine/rules/examples";

// Few words, so that rules meet; odd ones, so that every config language's syntax is among them.
const WORDS = [
  "a",
  "b",
  "A",
  "docs",
  "x.html",
  "0",
  "å",
  "日本",
  "a b",
  "(1)",
  "a+b",
  "$1",
  "%25",
  "it's",
  '"',
  "{x}",
  ";",
  "~u",
  "a|b",
  "[0]",
  "%23",
  "a=b&c",
  "default",
];
const PAIRS = ["p=1", "p=2", "id=a+b", "q=%C3%A5", "flag"];

const word = fc.oneof(fc.constantFrom("a", "b", "docs"), fc.constantFrom(...WORDS));
const pathOf = (segment) =>
  fc
    .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom("", "", "/"))
    .map(([segments, end]) => `/${segments.join("/")}${end}`);
const query = fc.subarray(PAIRS, { minLength: 1, maxLength: 2 }).map((pairs) => `?${pairs.join("&")}`);
const sometimes = (arbitrary) => fc.oneof({ weight: 4, arbitrary: fc.constant("") }, arbitrary);
const withWildcards = fc.oneof(word, fc.constantFrom("*", "*", "a*", "*.html", ":n", ":m", ":n.html"));

const row = fc
  .tuple(
    fc.oneof(fc.tuple(pathOf(word), pathOf(word)), fc.tuple(pathOf(withWildcards), pathOf(withWildcards))),
    sometimes(query),
    sometimes(fc.constant("https://other.example")),
    sometimes(query),
    sometimes(fc.constantFrom("#top", "#/x")),
    fc.constantFrom(301, 301, 302, 307, 308, 410),
  )
  .map(([[from, to], fromQuery, origin, toQuery, fragment, status]) => [
    from + fromQuery,
    status === 410 ? null : origin + to + toQuery + fragment,
    status,
  ]);

export const randomRows = (seed, count) => fc.sample(row, { seed, numRuns: count });

const NEW_SYNTAX = [
  (from, to) => [from, to],
  (from, to) => [from, to],
  (from, to) => [from.replace("*", "**"), to],
  (from, to) => [from.replace(":n", "{#n}"), to],
  (from, to) => [from.replace("*", "{#d}-*"), to],
  (from, to) => [from.replace("*", "*-p{#d}"), to],
  (from, to) => [`${from}${from.includes("?") ? "&" : "?"}k=:k`, to?.replace(/\/(?=\w*($|[?#]))/, "/:k/")],
  (from, to) => [`${from}${from.includes("?") ? "&" : "?"}k={#k}&j=:j`, to?.replace(/[?#].*|$/, "?v=:j&w=:k")],
];

/** Rows of which many ignore case, drop the query, or have digits, `**` or a captured query value. */
export function randomNewRows(seed, count) {
  const flag = fc.constantFrom(false, false, true);
  const newRow = fc
    .tuple(row, fc.constantFrom(...NEW_SYNTAX), fc.record({ ignoreCase: flag, dropsQuery: flag }))
    .map(([[from, to, status], change, flags]) => [...change(from, to), status, flags]);
  return fc.sample(newRow, { seed, numRuns: count });
}

const escapeAll = (url) => url.replace(/[^!-~]+|["{}|]/g, encodeURIComponent);

/** Requests that hit the rules, and near misses of them. */
export function randomRequests(seed, rules, count) {
  const capture = fc.array(word, { maxLength: 3 }).map((words) => words.join("/"));
  const change = fc.constantFrom(
    (path) => path,
    (path) => path,
    (path) => (path.endsWith("/") ? path.slice(0, -1) || "/" : `${path}/`),
    (path) => path.toUpperCase(),
    (path) => `${path}x`,
    (path) => path.replace("42", "4x"),
    (path) => path.replace(/%[\dA-F]{2}/g, (escape) => escape.toLowerCase()),
    (path) => path.replace(/[()'~+$;=&]/g, (character) => `%${character.charCodeAt(0).toString(16)}`),
  );
  const request = fc
    .tuple(fc.constantFrom(...rules), word, capture, change, sometimes(query))
    .map(([rule, name, star, vary, extra]) => {
      const [path, own] = escapeAll(exampleOf(rule.source, (wildcard) => (wildcard === "*" ? star : name))).split("?");
      return vary(path) + (own ? `${extra || "?z"}&${own}` : extra);
    });
  return fc.sample(request, { seed, numRuns: count });
}
