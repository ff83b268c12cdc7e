import { normalizePath } from "./path";

export interface UrlParts {
  /** All before the query, so for a full URL it starts with the scheme. */
  path: string;
  /** Without the `?`. */
  query: string;
  /** With the `#`. */
  fragment: string;
}

export function splitUrl(url: string): UrlParts {
  const hash = url.indexOf("#");
  const rest = hash < 0 ? url : url.slice(0, hash);
  const mark = rest.indexOf("?");
  return {
    path: mark < 0 ? rest : rest.slice(0, mark),
    query: mark < 0 ? "" : rest.slice(mark + 1),
    fragment: hash < 0 ? "" : url.slice(hash),
  };
}

export const joinUrl = ({ path, query, fragment }: UrlParts): string => path + (query && `?${query}`) + fragment;

export const normalizeQueryText = (text: string): string =>
  normalizePath(text.replace(/\+/g, " ")).replace(/[&=+]/g, encodeURIComponent).replace(/%2F/g, "/");

/** A query as sorted, distinct `key=value` pairs, in one spelling. */
export function queryPairs(query: string): string[] {
  if (!query) return [];
  const pairs = query.split("&").flatMap((pair) => {
    const [key = "", ...value] = pair.split("=");
    return pair ? `${normalizeQueryText(key)}=${normalizeQueryText(value.join("="))}` : [];
  });
  return [...new Set(pairs)].sort();
}
