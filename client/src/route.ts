import { escapeUrl, foldCase, normalizePath, trimSlash } from "./path";
import {
  allWildcards,
  cutAtWildcards,
  endsInStar,
  fillTemplate,
  hasQuery,
  isNarrowed,
  parseSource,
  splitSource,
  type Source,
  type Template,
} from "./source";
import type { Rule } from "./table";
import { splitUrl } from "./url-parts";

/** A rule, taken apart. The matcher, the checks and the exporters all work from this. */
export interface Route extends Source {
  rule: Rule;
  ignoreCase: boolean;
  /** A rule that only adds or drops a final slash matches the other spelling alone, so it redirects once. */
  finalSlash: "optional" | "required" | "forbidden";
}

/** Cuts a target, or a part of one, at the source's wildcards. Any other `*` or `:name` is text. */
export function parseTarget(target: string, wildcards: string[]): Template {
  if (wildcards.length === 0) return { texts: [target], wildcards };
  const finder = wildcards.map((wildcard) => (wildcard === "*" ? "\\*" : `${wildcard}\\b`)).join("|");
  return cutAtWildcards(target, new RegExp(finder, "g"));
}

/** What a route's `*` may hold, which depends on where the target puts it. */
export function starShape(route: Route): { followsSlash: boolean; mayBeEmpty: boolean; mayEndInSlash: boolean } {
  const target = parseTarget(splitUrl(route.rule.target ?? "").path, allWildcards(route));
  const at = target.wildcards.indexOf("*");
  // In the middle of the target's path it holds something, and no final slash.
  const mayEndInSlash = (at < 0 || endsInStar(target)) && route.finalSlash === "optional";
  return {
    // After the target's own slash, a capture brings none in front, or `/*` could become `//host`.
    followsSlash: at >= 0 && target.texts[at]!.endsWith("/"),
    mayBeEmpty: mayEndInSlash && !isNarrowed(route, "*"),
    mayEndInSlash,
  };
}

/** A rule whose source has a query passes none on. */
export const passesQuery = (route: Route): boolean => !route.rule.dropsQuery && !hasQuery(route);

/** `/docs/*` also matches `/docs`, since a final slash makes no difference. */
export const matchesFolder = (route: Route): boolean =>
  endsInStar(route) && route.texts.at(-2)!.endsWith("/") && route.texts.join("") !== "/" && starShape(route).mayBeEmpty;

export function toRoute(rule: Rule): Route {
  const { texts, wildcards, narrowed, pairs, captures } = parseSource(rule.source);
  const ignoreCase = Boolean(rule.ignoreCase);
  const route: Route = { texts, wildcards, narrowed, pairs, captures, rule, ignoreCase, finalSlash: "optional" };
  const isSame = (a: string, b: string) => (ignoreCase ? foldCase(a) === foldCase(b) : a === b);
  const { path } = splitUrl(rule.target ?? "");
  const target = parseTarget(trimSlash(path), wildcards);
  const keepsPath =
    target.texts.length === texts.length &&
    target.texts.every(
      (text, index) => isSame(normalizePath(text), texts[index]!) && target.wildcards[index] === wildcards[index],
    );
  // A rule that names a query drops it, and so cannot match its own target for that reason alone.
  const addsSlash = path.endsWith("/");
  if (keepsPath && !hasQuery(route) && addsSlash !== splitSource(rule.source).path.endsWith("/")) {
    route.finalSlash = addsSlash ? "forbidden" : "required";
  }
  return route;
}

/** A route's target, fit for a header, with what `valueOf` gives for each wildcard and `quote` applied to the rest. */
export function fillTarget(
  target: string,
  wildcards: string[],
  valueOf: (wildcard: string) => string,
  quote = (text: string) => text,
): string {
  const template = parseTarget(target, wildcards);
  return fillTemplate({ ...template, texts: template.texts.map((text) => quote(escapeUrl(text))) }, valueOf);
}

const textLength = ({ texts }: Route): number => texts.join("").length;
const hasStar = ({ wildcards }: Route): number => Number(wildcards.includes("*"));
const count = (items?: unknown[]): number => items?.length ?? 0;

/** Sorts the most specific first. The order in which rules were made plays no part. */
export const bySpecificity = (a: Route, b: Route): number =>
  Math.sign(a.wildcards.length) - Math.sign(b.wildcards.length) ||
  b.texts[0]!.length - a.texts[0]!.length ||
  textLength(b) - textLength(a) ||
  hasStar(a) - hasStar(b) ||
  b.pairs.length + count(b.captures) - a.pairs.length - count(a.captures) ||
  b.pairs.length - a.pairs.length ||
  count(b.narrowed) - count(a.narrowed) ||
  Number(a.ignoreCase) - Number(b.ignoreCase) ||
  Number(a.rule.source > b.rule.source) - Number(a.rule.source < b.rule.source);
