/** What described the not-found page, and is untrue of the redirect that takes its place. */
export const PAGE_HEADERS = [
  "content-type",
  "content-length",
  "content-encoding",
  "content-language",
  "content-disposition",
  "transfer-encoding",
  "etag",
  "last-modified",
];

/** Marks data that Remix fetches for its router, which would follow a redirect and read a page as that data. */
export const ROUTER_DATA_HEADERS = ["x-remix-catch", "x-remix-error", "x-remix-response"];

/** The path and query of a full URL, spelt as they were sent. A path is left as it is. */
export const pathAndQueryOf = (url: string): string => url.replace(/^https?:\/\/[^/?#]*\/?/i, "/").replace(/#.*/s, "");
