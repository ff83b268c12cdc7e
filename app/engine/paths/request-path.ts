import { normalizePath } from "~client/path";
import { readQuery } from "./query";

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

/** As Miss.path is stored: normalised, with only the part of its query that names a page. Undefined if it is no path, or too long. */
export function missPath(urlOrPath: string, queryKeys: readonly string[]): string | undefined {
  const target = splitTarget(urlOrPath);
  if (!target) return undefined;
  const path = normalizePath(target.path) + readQuery(target.path, target.query, queryKeys).address;
  return isTooLong(path) ? undefined : path;
}

/** Whether a 404 for this URL shows that its `missPath` is missing. One for `/search?q=x` says nothing of `/search`. */
export function speaksForPath(urlOrPath: string, queryKeys: readonly string[]): boolean {
  const target = urlOrPath.includes("?") ? splitTarget(urlOrPath) : undefined;
  if (!target) return true;
  const { address, rest } = readQuery(target.path, target.query, queryKeys);
  return address !== "" || rest.length === 0;
}

/** A URL without its scheme and host; anything else as it is. */
export function withoutHost(address: string): string {
  const parts = /^https?:\/\//i.test(address) ? splitTarget(address) : undefined;
  return parts ? parts.path + (parts.query && `?${parts.query}`) : address;
}

/** The path as it was sent, with no query, if that differs from its normal form. */
export function spellingOf(urlOrPath: string): string | undefined {
  const sent = splitTarget(urlOrPath)?.path.replace(/\p{C}/gu, normalizePath);
  return sent === undefined || sent === normalizePath(sent) || isTooLong(sent) ? undefined : sent;
}

/** A route such as `/blog/:slug` or `/docs/*`, which stands for many pages and cannot be asked for. */
export const isTemplate = (path: string): boolean => /\/(:[A-Za-z_]|\*$)/.test(path);
