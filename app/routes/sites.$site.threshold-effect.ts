import { json, type LoaderFunctionArgs } from "@remix-run/node";
import { z } from "zod";
import { thresholdEffect } from "~/steps/insights/threshold-effect";
import { siteView } from "~/steps/queue/site-view.server";
import { requireRole } from "~/ui/requests/guards.server";
import { queryOf } from "~/ui/requests/paging";

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const threshold = z.coerce
    .number()
    .min(0)
    .max(1)
    .catch(site.settings.threshold)
    .parse(queryOf(args.request).threshold);
  return json(thresholdEffect(await siteView(db, site), threshold));
}
