import type { ActionFunctionArgs } from "@remix-run/node";
import { hasRole } from "~/access/roles";
import { roleOn } from "~/access/sessions.server";
import { attempt } from "~/dashboard/actions.server";
import { requireRole } from "~/dashboard/guards.server";
import { queryOf } from "~/dashboard/paging";
import { takeUpload, uploadOptionsSchema } from "~/dashboard/upload.server";
import { parse } from "~/runtime/parse";
import { sitesInUse } from "~/sites/sites.server";

export async function action(args: ActionFunctionArgs) {
  const { user, ...editing } = await requireRole(args, "editor");
  return attempt(async () => {
    const editable = (await sitesInUse(editing.db.read)).filter(({ id }) =>
      hasRole(roleOn(user, id) ?? "viewer", "editor"),
    );
    const options = parse(uploadOptionsSchema, queryOf(args.request));
    return takeUpload({ ...editing, env: args.context.env, editable }, args.request.body, options);
  });
}
