import type { LoaderFunctionArgs } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { GetStarted } from "~/components/intake/get-started";
import { requireRole } from "~/dashboard/guards.server";
import { titled } from "~/dashboard/title";
import { installSnippets } from "~/sites/snippets";

export const meta = titled("Add data");
export { ErrorView as ErrorBoundary } from "~/components/error-view";

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "editor");
  const [script] = installSnippets({ origin: args.context.origin, host: site.host });
  return {
    snippet: script?.code ?? "",
    isFirst: !(await db.read.miss.findFirst({ where: { siteId: site.id }, select: { id: true } })),
  };
}

export default function AddData() {
  return <GetStarted {...useLoaderData<typeof loader>()} />;
}
