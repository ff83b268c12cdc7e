import type { LoaderFunctionArgs } from "@remix-run/node";
import { downloadResponse } from "~/dashboard/download.server";
import { orErrorPage, requireRole } from "~/dashboard/guards.server";
import { exportTable } from "~/publish/exporters";
import { latestTable } from "~/publish/tables.server";

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const exported = latestTable(db, site.id).then(({ table }) => exportTable(args.params.format ?? "", table, site));
  const { body, fileName, contentType } = await orErrorPage(exported);
  return downloadResponse(body, fileName, contentType);
}
