import { normalizePath } from "~client/path";

/** In UTF-8. PostgreSQL cannot index much more. */
export const MAX_PATH_BYTES = 2048;

const URL_PARTS = /^(?:https?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?/i;
const encoder = new TextEncoder();

/** A URL or a request's target, as it was sent. `URL` would resolve `..`, and read `//a` as a host. */
export function splitTarget(urlOrPath: string): { host?: string; path: string; query: string } | undefined {
  const [, host, path = "", query = ""] = URL_PARTS.exec(urlOrPath) ?? [];
  if (host !== undefined) return { host, path: path || "/", query };
  return path.startsWith("/") ? { path, query } : undefined;
}

export const isTooLong = (path: string): boolean =>
  path.length > MAX_PATH_BYTES / 3 && encoder.encode(path).length > MAX_PATH_BYTES;

function namedQuery(query: string, queryKeys: readonly string[]): string {
  if (query === "" || queryKeys.length === 0) return "";
  const named = new URLSearchParams([...new URLSearchParams(query)].filter(([key]) => queryKeys.includes(key)));
  named.sort();
  return named.size > 0 ? `?${named.toString()}` : "";
}

/** As Miss.path is stored: normalised, with only the named query keys. Undefined if it is no path, or too long. */
export function missPath(urlOrPath: string, queryKeys: readonly string[]): string | undefined {
  const target = splitTarget(urlOrPath);
  if (!target) return undefined;
  const path = normalizePath(target.path) + namedQuery(target.query, queryKeys);
  return isTooLong(path) ? undefined : path;
}

/** The path as it was sent, with no query, if that differs from its normal form. */
export function spellingOf(urlOrPath: string): string | undefined {
  const sent = splitTarget(urlOrPath)?.path.replace(/\p{C}/gu, normalizePath);
  return sent === undefined || sent === normalizePath(sent) || isTooLong(sent) ? undefined : sent;
}
