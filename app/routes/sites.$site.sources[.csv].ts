import type { LoaderFunctionArgs } from "@remix-run/node";
import { sourceKindOf } from "~/engine/paths/source-kind";
import { linkFixer } from "~/steps/insights/link-fix.server";
import { brokenLinks } from "~/steps/insights/sources.server";
import { openQueue } from "~/steps/queue/queue.server";
import { csvResponse } from "~/ui/requests/download.server";
import { requireRole } from "~/ui/requests/guards.server";
import { queryOf } from "~/ui/requests/paging";
import { rangeOf } from "~/ui/requests/range";

const MOST_PATHS = 100_000;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const queue = await openQueue(db, site);
  const kind = sourceKindOf(queryOf(args.request).kind);
  const fixFor = await linkFixer(queue);
  const { pages } = await brokenLinks(queue, kind, rangeOf(args.request, queue.span), MOST_PATHS);
  const rows = pages.flatMap(({ referrer, links }) =>
    links.map(({ miss, hits }) => {
      const { target, basis } = fixFor(miss);
      return [referrer, miss.path, hits, target, basis];
    }),
  );
  return csvResponse(
    [["referrer", "missing path", "visits", "should be", "basis"], ...rows],
    `${site.host}-${kind}-links.csv`,
  );
}
