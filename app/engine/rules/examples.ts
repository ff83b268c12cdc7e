// An example is a path in which a stand-in takes each wildcard's place. The matcher reads a stand-in as plain
// text, so following one example through the rules shows what happens to all the paths that it stands for.
import { escapeUrl, normalizePath, trimSlash } from "~client/path";
import { cutAtWildcards, fillTemplate, parseSource, splitSource, takesDigits, type Template } from "~client/source";
import { joinUrl, splitUrl } from "~client/url-parts";

const STAR = "~~any~~";
/** A stand-in for digits is a number: the character codes of its name, between two of these. */
const DIGITS_MARK = "707707707";
const STAND_IN = /~~(?:any|_\w+)~~|707707707(?:[01]\d\d)+707707707/g;
/** What digits hold when the value that a caller gives for them is no number. */
const SOME_NUMBER = "42";

const isForDigits = (standIn: string): boolean => standIn.startsWith(DIGITS_MARK);

export function standIn(wildcard: string, isDigits = false): string {
  if (wildcard === "*") return STAR;
  if (!isDigits) return `~~_${wildcard.slice(1)}~~`;
  return DIGITS_MARK + wildcard.slice(1).replace(/./g, (c) => `${c.charCodeAt(0)}`.padStart(3, "0")) + DIGITS_MARK;
}

function wildcardOf(text: string): string {
  if (!isForDigits(text)) return text === STAR ? "*" : `:${text.slice(3, -2)}`;
  const codes = text.slice(DIGITS_MARK.length, -DIGITS_MARK.length);
  return `:${codes.replace(/.../g, (code) => String.fromCharCode(Number(code)))}`;
}

export const hasStandIn = (example: string): boolean => example.search(STAND_IN) >= 0;
export const withWildcards = (example: string): string => example.replace(STAND_IN, wildcardOf);

/** A request that a source matches. */
export function exampleOf(source: string, valueOf: (wildcard: string, isDigits: boolean) => string = standIn): string {
  const { path, query } = splitSource(source);
  const parsed = parseSource(source);
  const fill = (wildcard: string): string => {
    const isDigits = takesDigits(parsed, wildcard);
    const value = valueOf(wildcard, isDigits);
    return isDigits && !/^\d+$/.test(value) ? SOME_NUMBER : value;
  };
  const filled = fillTemplate({ ...parsed, texts: parsed.texts.map(escapeUrl) }, fill);
  const captured = parsed.captures?.map(({ key, wildcard }) => `${key}=${fill(wildcard)}`);
  return joinUrl({
    path: trimSlash(path) === path ? filled : `${filled}/`,
    query: captured ? [...parsed.pairs, ...captured].join("&") : query,
    fragment: "",
  });
}

/** All the paths that an example's path stands for, in the form of a parsed source. */
export function templateOf(example: string): Template {
  const { texts, wildcards } = cutAtWildcards(trimSlash(splitUrl(example).path), STAND_IN);
  const narrowed = wildcards.filter(isForDigits).map(wildcardOf);
  return { texts: texts.map(normalizePath), wildcards: wildcards.map(wildcardOf), narrowed };
}
