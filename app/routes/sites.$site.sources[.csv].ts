import type { LoaderFunctionArgs } from "@remix-run/node";
import { siteView } from "~/clusters/site-view.server";
import { downloadResponse } from "~/dashboard/download.server";
import { requireRole } from "~/dashboard/guards.server";
import { queryOf } from "~/dashboard/paging";
import { rangeOf } from "~/dashboard/range";
import { toCsv } from "~/files/csv";
import { linkFixer } from "~/insights/link-fix";
import { sourceKindOf } from "~/insights/source-kind";
import { brokenLinks } from "~/insights/sources";
import { standingOf } from "~/rules/standing.server";

/** Excel takes a CSV for UTF-8 only if it starts with this. */
const BYTE_ORDER_MARK = "\uFEFF";

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const view = await siteView(db, site);
  const kind = sourceKindOf(queryOf(args.request).kind);
  const fixFor = linkFixer(view, (await standingOf(db, site)).enabledRules);
  const rows = brokenLinks(view, kind, rangeOf(args.request, view.span)).pages.flatMap(({ referrer, links }) =>
    links.map(({ miss, hits }) => {
      const { target, basis } = fixFor(miss);
      return [referrer, miss.path, hits, target, basis];
    }),
  );
  const csv = toCsv([["referrer", "missing path", "visits", "should be", "basis"], ...rows]);
  return downloadResponse(BYTE_ORDER_MARK + csv, `${site.host}-${kind}-links.csv`, "text/csv; charset=utf-8");
}
