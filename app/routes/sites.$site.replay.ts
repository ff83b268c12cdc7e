import { json, type LoaderFunctionArgs } from "@remix-run/node";
import { orErrorPage, requireRole } from "~/ui/requests/guards.server";

export async function loader(args: LoaderFunctionArgs) {
  const { site } = await requireRole(args, "viewer");
  return json(await orErrorPage(args.context.ranker.run("replay", site.id)));
}

/** A replay is slow, and a page must not wait on it after every change. */
export const shouldRevalidate = (): boolean => false;
