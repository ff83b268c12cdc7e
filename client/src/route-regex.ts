// These expressions read a path as it was sent, so that a capture keeps its escapes.
// They use only what JavaScript, PCRE and RE2 share: the exports for servers hold the very same text.
import { matchesFolder, starShape, type Route } from "./route";

const IN_SEGMENT = "[^/?\\x5c\\x20]";
const IN_PATH = "[^?\\x5c\\x20]";
const FINAL_SLASH = { optional: "/?", required: "/", forbidden: "" };

const hexOf = (character: string): string => character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
const eitherCase = (escapes: string): string =>
  escapes.replace(/[A-F]/g, (digit) => `[${digit}${digit.toLowerCase()}]`);

function spellings(piece: string): string {
  if (piece > "\x7f") return `(?:${piece}|${eitherCase(encodeURIComponent(piece))})`;
  const hex = piece.length === 3 ? piece.slice(1) : hexOf(piece);
  const isAlwaysEscaped = hex <= "20" || hex >= "7F" || ["23", "25", "2F", "3F"].includes(hex);
  if (isAlwaysEscaped) return `%${eitherCase(hex)}`;
  return `(?:${/[-_~,=:@!&]/.test(piece) ? piece : `\\x${hex}`}|%${eitherCase(hex)})`;
}

/** Matches normalised text however a client escapes its punctuation and its letters outside ASCII. */
export const textRegex = (text: string): string => text.replace(/%[\dA-F]{2}|[^\dA-Za-z/]/gu, spellings);

/** A capture ends between escapes: `/*0` must not cut `%20` in two. */
const runOf = (set: string, nextText: string): string =>
  /^[\dA-F]/i.test(nextText) ? `(?:${set.replace("^", "^%")}|%..)` : set;

function starGroup(route: Route, nextText: string): string {
  const { followsSlash, mayBeEmpty } = starShape(route);
  const [any, edge] = [runOf(IN_PATH, nextText), runOf(IN_SEGMENT, nextText)];
  if (followsSlash) return mayBeEmpty ? `/*(${edge}${any}*|)` : `/*(${edge}(?:${any}*${edge})?)`;
  return mayBeEmpty ? `(${any}*)` : `(${any}*${edge})`;
}

/** Matches a route's whole path, with one group for each wildcard. It has no anchors. */
export function pathRegex(route: Route): string {
  const { texts, wildcards, finalSlash } = route;
  let regex = textRegex(texts[0]!);
  wildcards.forEach((wildcard, index) => {
    const text = texts[index + 1]!;
    const group = wildcard === "*" ? starGroup(route, text) : `(${runOf(IN_SEGMENT, text)}+)`;
    regex =
      wildcard === "*" && matchesFolder(route)
        ? `${regex.slice(0, -1)}(?:/${group})?`
        : regex + group + textRegex(text);
  });
  return regex.endsWith("/") ? regex : regex + FINAL_SLASH[finalSlash];
}
