import { json, type LoaderFunctionArgs } from "@remix-run/node";
import { searchPages, searchPageTexts } from "~/steps/pages/pages.server";
import { requireRole } from "~/ui/requests/guards.server";
import { queryOf } from "~/ui/requests/paging";

const PAGES_SHOWN = 8;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const { q = "" } = queryOf(args.request);
  const text = q.replaceAll("\0", "");
  const named = await searchPages(db, site, text);
  const found = new Set([...named, ...(named.length < PAGES_SHOWN ? await searchPageTexts(db, site, text) : [])]);
  // A template is no place to send a visitor.
  const pages = [...found].filter(({ path }) => !/\/[:*]/.test(path));
  return json({ q, pages: pages.slice(0, PAGES_SHOWN) });
}
