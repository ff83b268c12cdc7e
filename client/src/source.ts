import { normalizePath, trimSlash } from "./path";
import { normalizeQueryText, queryPairs, splitUrl, type UrlParts } from "./url-parts";

/** Text with wildcards: `texts[0]`, `wildcards[0]`, `texts[1]` and so on. A wildcard is `*` or `:name`. */
export interface Template {
  texts: string[];
  wildcards: string[];
  /** The wildcards that take less than usual: a name written `{#name}` only digits, a star written `**` not nothing. */
  narrowed?: string[];
}

/** A source's path, normalised and with no final slash, and what a request's query must have. */
export interface Source extends Template {
  pairs: string[];
  /** The query keys whose values are taken, sorted. */
  captures?: QueryCapture[];
}

export interface QueryCapture {
  key: string;
  wildcard: string;
}

// A name starts a segment, so the colon in `/wiki/Special:Search` is text.
const SOURCE_WILDCARD = /\*\*?|\/:[A-Za-z_]\w*|\{#[A-Za-z_]\w*\}/g;
const CAPTURED_PAIR = /^([^=]+)=(:[A-Za-z_]\w*|\{#[A-Za-z_]\w*\})$/;
const DIGITS_WILDCARD = /\{#[A-Za-z_]\w*\}/g;

export const isPattern = (source: string): boolean =>
  /^[^?#]*?(\*|\/:[A-Za-z_])|\{#[A-Za-z_]\w*\}|^[^?]*\?.*=:[A-Za-z_]/.test(source);

/** As `splitUrl`, except that the `#` of `{#name}` starts no fragment. */
export function splitSource(source: string): UrlParts {
  if (!source.includes("{#")) return splitUrl(source);
  const { path, query, fragment } = splitUrl(source.replace(DIGITS_WILDCARD, (found) => found.replace("#", "_")));
  const end = source.length - fragment.length;
  return { path: source.slice(0, path.length), query: query && source.slice(path.length + 1, end), fragment };
}

/** Cuts text at the wildcards that `finder` finds. A slash that it takes along goes back to the text. */
export function cutAtWildcards(text: string, finder: RegExp): Template {
  const finds = text.match(finder) ?? [];
  const texts = finds.length > 0 ? text.split(finder) : [text];
  const wildcards = finds.map((found, index) => {
    if (found[0] !== "/") return found;
    texts[index] += "/";
    return found.slice(1);
  });
  return { texts, wildcards };
}

export const fillTemplate = ({ texts, wildcards }: Template, valueOf: (wildcard: string) => string): string =>
  wildcards.reduce((filled, wildcard, index) => filled + valueOf(wildcard) + texts[index + 1]!, texts[0]!);

export const endsInStar = ({ texts, wildcards }: Template): boolean => wildcards.at(-1) === "*" && texts.at(-1) === "";

export const isNarrowed = ({ narrowed }: Template, wildcard: string): boolean => narrowed?.includes(wildcard) ?? false;

export const takesDigits = (template: Template, wildcard: string): boolean =>
  wildcard !== "*" && isNarrowed(template, wildcard);

export const hasQuery = ({ pairs, captures }: Source): boolean => pairs.length > 0 || captures !== undefined;

/** The wildcards of the path and then those of the query: all that a target can use. */
export const allWildcards = ({ wildcards, captures }: Source): string[] =>
  captures ? [...wildcards, ...captures.map(({ wildcard }) => wildcard)] : wildcards;

export function parseSource(source: string): Source {
  const { path, query } = splitSource(source);
  const narrowed: string[] = [];
  const nameOf = (written: string): string => {
    const name = written[0] === "{" ? `:${written.slice(2, -1)}` : written.replace("**", "*");
    if (name !== written) narrowed.push(name);
    return name;
  };
  const { texts, wildcards } = cutAtWildcards(trimSlash(path), SOURCE_WILDCARD);
  const parsed: Source = { texts: texts.map(normalizePath), wildcards: wildcards.map(nameOf), pairs: [] };
  if (query) {
    const fixed = query.split("&").filter((pair) => {
      const [, key, written] = CAPTURED_PAIR.exec(pair) ?? [];
      if (key) (parsed.captures ??= []).push({ key: normalizeQueryText(key), wildcard: nameOf(written!) });
      return !key;
    });
    parsed.pairs = queryPairs(fixed.join("&"));
    parsed.captures?.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  }
  if (narrowed.length > 0) parsed.narrowed = narrowed;
  return parsed;
}

/**
 * Whether a path can be cut up in only one way. Any other pattern could make a regular expression slow. Digits end
 * where something else starts, so they may share a segment with another wildcard.
 */
export function isUnambiguous(template: Template): boolean {
  const { texts, wildcards } = template;
  let isSegmentTaken = false;
  return (
    wildcards.indexOf("*") === wildcards.lastIndexOf("*") &&
    wildcards.every((wildcard, index) => {
      const before = texts[index]!;
      if (before.includes("/")) isSegmentTaken = false;
      if (index > 0 && !/\D/.test(before)) return false;
      return takesDigits(template, wildcard) || (!isSegmentTaken && (isSegmentTaken = true));
    })
  );
}

/** Makes a real `*` or `/:name` stay text. */
export const escapeWildcards = (text: string): string =>
  text.replace(/\*/g, "%2A").replace(/\/:(?=[A-Za-z_])/g, "/%3A");

function format(source: Source, finalSlash: string, rename: (name: string) => string): string {
  const { texts, wildcards, pairs, captures = [] } = source;
  const written = (wildcard: string): string => {
    if (wildcard === "*") return isNarrowed(source, "*") ? "**" : "*";
    return isNarrowed(source, wildcard) ? `{#${rename(wildcard).slice(1)}}` : rename(wildcard);
  };
  const escaped = texts.map((text, index) => {
    const plain = escapeWildcards(text);
    // A letter straight after a name would be read as part of it.
    const followsName = index > 0 && written(wildcards[index - 1]!)[0] === ":";
    return followsName ? plain.replace(/^\w/, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`) : plain;
  });
  const path = fillTemplate({ texts: escaped, wildcards }, written) + finalSlash;
  if (!hasQuery(source)) return path;
  const fixed = pairs.map((pair) => escapeWildcards(pair).replace(/=:/g, "=%3A"));
  const taken = captures.map(({ key, wildcard }) => `${escapeWildcards(key)}=${written(wildcard)}`);
  return `${path}?${[...fixed, ...taken].join("&")}`;
}

/** The reverse of `parseSource`. `finalSlash` is `/` or empty. */
export const formatSource = (source: Source, finalSlash = ""): string => format(source, finalSlash, (name) => name);

/** A miss's path as a source that matches only it: a literal `*` or `:name` is escaped. */
export function exactSource(pathAndQuery: string): string {
  const { path, query } = splitUrl(pathAndQuery);
  return formatSource({ texts: [normalizePath(path)], wildcards: [], pairs: queryPairs(query) });
}

/** Equal for sources that match the same requests. */
export const sourceKey = (source: string): string => format(parseSource(source), "", () => ":x");
