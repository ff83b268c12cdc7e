import { json, type LoaderFunctionArgs } from "@remix-run/node";
import { z } from "zod";
import { siteView } from "~/clusters/site-view.server";
import { requireRole } from "~/dashboard/guards.server";
import { queryOf } from "~/dashboard/paging";
import { thresholdEffect } from "~/insights/threshold-effect";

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
