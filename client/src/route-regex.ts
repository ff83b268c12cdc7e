// These expressions read a path as it was sent, so that a capture keeps its escapes.
// They use only what JavaScript, PCRE and RE2 share: the exports for servers hold the very same text.
import { matchesFolder, parseTarget, starShape, type Route } from "./route";
import { allWildcards, takesDigits } from "./source";
import { splitUrl } from "./url-parts";

const IN_SEGMENT = "[^/?\\x5c\\x20]";
const IN_PATH = "[^?\\x5c\\x20]";
const FINAL_SLASH = { optional: "/?", required: "/", forbidden: "" };

const hexOf = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
const eitherCase = (escapes: string): string =>
  escapes.replace(/[A-F]/g, (digit) => `[${digit}${digit.toLowerCase()}]`);

function spellings(piece: string): string {
  if (/^[A-Za-z]$/.test(piece)) return `[${piece.toUpperCase()}${piece.toLowerCase()}]`;
  if (piece > "\x7f") return `(?:${piece}|${eitherCase(encodeURIComponent(piece))})`;
  const hex = piece.length === 3 ? piece.slice(1) : hexOf(piece);
  const isAlwaysEscaped = hex <= "20" || hex >= "7F" || ["23", "25", "2F", "3F"].includes(hex);
  if (isAlwaysEscaped) return `%${eitherCase(hex)}`;
  return `(?:${/[-_~,=:@!&]/.test(piece) ? piece : `\\x${hex}`}|%${eitherCase(hex)})`;
}

/** Matches normalised text however a client escapes its punctuation and its letters outside ASCII. */
export const textRegex = (text: string, ignoreCase = false): string =>
  text.replace(ignoreCase ? /%[\dA-F]{2}|[^\d/]/gu : /%[\dA-F]{2}|[^\dA-Za-z/]/gu, spellings);

/** A capture ends between escapes: `/*0` must not cut `%20` in two. */
const runOf = (set: string, nextText: string): string =>
  /^[\dA-F]/i.test(nextText) ? `(?:${set.replace("^", "^%")}|%..)` : set;

function starGroup(route: Route, nextText: string): string {
  const { followsSlash, mayBeEmpty, mayEndInSlash } = starShape(route);
  const [any, edge] = [runOf(IN_PATH, nextText), runOf(IN_SEGMENT, nextText)];
  if (mayEndInSlash && !mayBeEmpty) return followsSlash ? `/*(${edge}${any}*)` : `(${any}+)`;
  if (followsSlash) return mayBeEmpty ? `/*(${edge}${any}*|)` : `/*(${edge}(?:${any}*${edge})?)`;
  return mayBeEmpty ? `(${any}*)` : `(${any}*${edge})`;
}

/** Matches a route's whole path, with one group for each wildcard. It has no anchors. */
export function pathRegex(route: Route): string {
  const { texts, wildcards, finalSlash, ignoreCase } = route;
  let regex = textRegex(texts[0]!, ignoreCase);
  wildcards.forEach((wildcard, index) => {
    const text = texts[index + 1]!;
    const run = takesDigits(route, wildcard) ? "[0-9]" : runOf(IN_SEGMENT, text);
    const group = wildcard === "*" ? starGroup(route, text) : `(${run}+)`;
    regex =
      wildcard === "*" && matchesFolder(route)
        ? `${regex.slice(0, -1)}(?:/${group})?`
        : regex + group + textRegex(text, ignoreCase);
  });
  return regex.endsWith("/") ? regex : regex + FINAL_SLASH[finalSlash];
}

/** Matches a captured query value. One that goes into the target's path must stay within its segment. */
export function valueRegex(route: Route, wildcard: string): string {
  if (takesDigits(route, wildcard)) return "[0-9]+";
  const inPath = parseTarget(splitUrl(route.rule.target ?? "").path, allWildcards(route)).wildcards;
  return inPath.includes(wildcard) ? "[^&/?\\x5c\\x20]+" : "[^&\\x20]+";
}
