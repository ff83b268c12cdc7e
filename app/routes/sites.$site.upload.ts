import type { ActionFunctionArgs } from "@remix-run/node";
import { UserError } from "~/base/errors";
import { parse } from "~/base/parse";
import { hasRole } from "~/steps/access/roles";
import { roleOn } from "~/steps/access/sessions.server";
import { sitesInUse } from "~/steps/sites/sites.server";
import { attempt } from "~/ui/requests/actions.server";
import { requireRole } from "~/ui/requests/guards.server";
import { queryOf } from "~/ui/requests/paging";
import { takeUpload } from "~/ui/requests/upload.server";
import { uploadOptionsSchema } from "~/ui/requests/upload-options";

export async function action(args: ActionFunctionArgs) {
  const { user, ...editing } = await requireRole(args, "editor");
  return attempt(async () => {
    const editable = (await sitesInUse(editing.db.read)).filter(({ id }) =>
      hasRole(roleOn(user, id) ?? "viewer", "editor"),
    );
    const options = parse(uploadOptionsSchema, queryOf(args.request));
    // The allowed hosts are a setting, which an editor may not change.
    if (options.allowHosts && !hasRole(roleOn(user, editing.site.id) ?? "viewer", "admin"))
      throw new UserError("forbidden", "Only an admin can allow targets on another host.", 403);
    return takeUpload({ ...editing, env: args.context.env, editable }, args.request.body, options);
  });
}
