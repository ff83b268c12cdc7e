// These bytes stay escaped: they change a URL's meaning, or cannot be seen.
const KEEP_ESCAPED = /[\p{C}\p{Z}"#<>?\\`]/gu;
const NEEDS_WORK = /[^\w\-./~!$&'()*+,;=:@]/;
const ESCAPED_CHARACTER =
  /%(?!2F)[0-7][\dA-F]|%[CD][\dA-F]%[89AB][\dA-F]|%E[\dA-F](?:%[89AB][\dA-F]){2}|%F[0-4](?:%[89AB][\dA-F]){3}/g;

function decodeCharacter(escaped: string): string {
  try {
    return escaped === "%25" ? escaped : decodeURIComponent(escaped);
  } catch {
    return escaped;
  }
}

const wellFormed = (text: string): string => text.replace(/\p{Cs}/gu, "\uFFFD");

/**
 * One readable spelling for all the ways to send a path, much as an address bar shows it:
 * `/t%c3%a5rta` is `/tårta`, while spaces, `%2F` and bytes that are not UTF-8 stay escaped.
 * It takes no query, and keeps letter case and a final slash.
 */
export function normalizePath(path: string): string {
  if (!NEEDS_WORK.test(path)) return path;
  return wellFormed(path)
    .replace(/%([\da-f]{2})?/gi, (escaped, hex?: string) => (hex ? escaped.toUpperCase() : "%25"))
    .replace(ESCAPED_CHARACTER, decodeCharacter)
    .replace(KEEP_ESCAPED, encodeURIComponent)
    .replace(/%25(?![\da-f]{2})/gi, "%");
}

/** Drops one final slash. `/` and `/a//` keep theirs: they are not spellings of a shorter path. */
export const trimSlash = (path: string): string =>
  path.length > 1 && path.endsWith("/") && !path.endsWith("//") ? path.slice(0, -1) : path;

/** Equal for the paths that one exact rule matches. */
export const pathKey = (path: string): string => trimSlash(normalizePath(path));

/** Escapes what a `Location` header cannot hold, and leaves the escapes that are there as they are. */
export const escapeUrl = (text: string): string =>
  wellFormed(text).replace(/%(?![\dA-Fa-f]{2})|[^!-~]+|["<>\\^`{|}]/g, encodeURIComponent);

/** As `escapeUrl`, for a visitor's query, which is passed on as it came wherever a header can hold it. */
export const escapeQuery = (query: string): string => wellFormed(query).replace(/[^!-~]+/g, encodeURIComponent);

/** Lower-cases A to Z only, as nginx and Apache do. The length stays the same. */
export const foldCase = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
