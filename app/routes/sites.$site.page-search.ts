import { json, type LoaderFunctionArgs } from "@remix-run/node";
import { requireRole } from "~/dashboard/guards.server";
import { queryOf } from "~/dashboard/paging";
import { searchPages } from "~/pages/pages.server";

const PAGES_SHOWN = 8;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const { q = "" } = queryOf(args.request);
  // A template is no place to send a visitor.
  const pages = (await searchPages(db, site, q)).filter(({ path }) => !/\/[:*]/.test(path));
  return json({ q, pages: pages.slice(0, PAGES_SHOWN) });
}
