import type { LoaderFunctionArgs } from "@remix-run/node";
import { sourceKindOf } from "~/engine/paths/source-kind";
import { toCsv } from "~/formats/files/csv";
import { linkFixer } from "~/steps/insights/link-fix";
import { brokenLinks, crawledLinks } from "~/steps/insights/sources.server";
import { siteView } from "~/steps/queue/site-view.server";
import { standingOf } from "~/steps/rules/standing.server";
import { downloadResponse } from "~/ui/requests/download.server";
import { requireRole } from "~/ui/requests/guards.server";
import { queryOf } from "~/ui/requests/paging";
import { rangeOf } from "~/ui/requests/range";

/** Excel takes a CSV for UTF-8 only if it starts with this. */
const BYTE_ORDER_MARK = "\uFEFF";

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const view = await siteView(db, site);
  const kind = sourceKindOf(queryOf(args.request).kind);
  const fixFor = linkFixer(view, (await standingOf(db, site)).enabledRules);
  const crawled = await crawledLinks(db.read, site.id);
  const rows = brokenLinks(view, kind, rangeOf(args.request, view.span), crawled).pages.flatMap(({ referrer, links }) =>
    links.map(({ miss, hits }) => {
      const { target, basis } = fixFor(miss);
      return [referrer, miss.path, hits, target, basis];
    }),
  );
  const csv = toCsv([["referrer", "missing path", "visits", "should be", "basis"], ...rows]);
  return downloadResponse(BYTE_ORDER_MARK + csv, `${site.host}-${kind}-links.csv`, "text/csv; charset=utf-8");
}
