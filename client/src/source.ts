import { normalizePath, trimSlash } from "./path";
import { queryPairs, splitUrl } from "./url-parts";

/** Text with wildcards: `texts[0]`, `wildcards[0]`, `texts[1]` and so on. A wildcard is `*` or `:name`. */
export interface Template {
  texts: string[];
  wildcards: string[];
}

/** A source's path, normalised and with no final slash, and the query pairs that a request must have. */
export interface Source extends Template {
  pairs: string[];
}

// A name starts a segment, so the colon in `/wiki/Special:Search` is text.
const SOURCE_WILDCARD = /\*|\/:[A-Za-z_]\w*/g;

export const isPattern = (source: string): boolean => /^[^?#]*?(\*|\/:[A-Za-z_])/.test(source);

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

export function parseSource(source: string): Source {
  const { path, query } = splitUrl(source);
  const { texts, wildcards } = cutAtWildcards(trimSlash(path), SOURCE_WILDCARD);
  return { texts: texts.map(normalizePath), wildcards, pairs: queryPairs(query) };
}

/** Whether a path can be cut up in only one way. Any other pattern could make a regular expression slow. */
export const isUnambiguous = ({ texts, wildcards }: Template): boolean =>
  wildcards.indexOf("*") === wildcards.lastIndexOf("*") && texts.slice(1, -1).every((text) => text.includes("/"));

/** Makes a real `*` or `/:name` stay text. */
export const escapeWildcards = (text: string): string =>
  text.replace(/\*/g, "%2A").replace(/\/:(?=[A-Za-z_])/g, "/%3A");

/** The reverse of `parseSource`. `finalSlash` is `/` or empty. */
export function formatSource({ texts, wildcards, pairs }: Source, finalSlash = ""): string {
  const escaped = texts.map((text, index) => {
    const plain = escapeWildcards(text);
    // A letter straight after a name would be read as part of it.
    const followsName = wildcards[index - 1]?.[0] === ":";
    return followsName ? plain.replace(/^\w/, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`) : plain;
  });
  const path = fillTemplate({ texts: escaped, wildcards }, (wildcard) => wildcard) + finalSlash;
  return pairs.length > 0 ? `${path}?${escapeWildcards(pairs.join("&")).replace(/=:/g, "=%3A")}` : path;
}

/** A miss's path as a source that matches only it: a literal `*` or `:name` is escaped. */
export function exactSource(pathAndQuery: string): string {
  const { path, query } = splitUrl(pathAndQuery);
  return formatSource({ texts: [normalizePath(path)], wildcards: [], pairs: queryPairs(query) });
}

/** Equal for sources that match the same requests. */
export function sourceKey(source: string): string {
  const parsed = parseSource(source);
  return formatSource({ ...parsed, wildcards: parsed.wildcards.map((name) => (name === "*" ? name : ":x")) });
}
