import type { ActionFunctionArgs } from "@remix-run/node";
import { attempt, readBody } from "~/dashboard/actions.server";
import { applyChange } from "~/dashboard/apply-change.server";
import { changeRequestSchema } from "~/dashboard/change-request";
import { requireRole } from "~/dashboard/guards.server";

export async function action(args: ActionFunctionArgs) {
  const editing = await requireRole(args, "editor");
  return attempt(async () => applyChange(editing, args.context.env, await readBody(args.request, changeRequestSchema)));
}
