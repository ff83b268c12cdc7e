import type { LoaderFunctionArgs } from "@remix-run/node";
import { exportTable } from "~/formats/exports";
import { latestTable } from "~/steps/publish/tables.server";
import { downloadResponse } from "~/ui/requests/download.server";
import { orErrorPage, requireRole } from "~/ui/requests/guards.server";

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const exported = latestTable(db, site.id).then(({ table }) => exportTable(args.params.format ?? "", table, site));
  const { body, fileName, contentType } = await orErrorPage(exported);
  return downloadResponse(body, fileName, contentType);
}
