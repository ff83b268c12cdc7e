import { queryOf } from "./paging";

/** What was typed into a page's "try" box, with the slash that people leave out. */
export function triedUrl(request: Request): string | undefined {
  const text = queryOf(request).try?.trim();
  if (!text) return undefined;
  return /^(\/|https?:\/\/)/i.test(text) ? text : `/${text}`;
}
