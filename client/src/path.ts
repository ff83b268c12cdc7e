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

const escapeCharacter = (character: string): string =>
  /\p{Cs}/u.test(character) ? "%EF%BF%BD" : encodeURIComponent(character);

/**
 * One readable spelling for all the ways to send a path, much as an address bar shows it:
 * `/t%c3%a5rta` is `/tårta`, while spaces, `%2F` and bytes that are not UTF-8 stay escaped.
 * It takes no query, and keeps letter case and a final slash.
 */
export function normalizePath(path: string): string {
  if (!NEEDS_WORK.test(path)) return path;
  return path
    .replace(/%([\da-f]{2})?/gi, (escaped, hex?: string) => (hex ? escaped.toUpperCase() : "%25"))
    .replace(ESCAPED_CHARACTER, decodeCharacter)
    .replace(KEEP_ESCAPED, escapeCharacter)
    .replace(/%25(?![\da-f]{2})/gi, "%");
}

/** Equal for the paths that one exact rule matches. */
export function pathKey(path: string): string {
  const normalized = normalizePath(path);
  return normalized.length > 1 && normalized.endsWith("/") ? normalized.slice(0, -1) : normalized;
}
