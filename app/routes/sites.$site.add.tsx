import type { LoaderFunctionArgs } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { crawlStatus } from "~/steps/pages/crawl/state.server";
import { GetStarted } from "~/ui/components/intake/get-started";
import { installSnippets } from "~/ui/install/snippets";
import { requireRole } from "~/ui/requests/guards.server";
import { titled } from "~/ui/requests/title";

export const meta = titled("Add data");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "editor");
  const [script] = installSnippets({ origin: args.context.origin, host: site.host });
  return {
    snippet: script?.code ?? "",
    crawl: await crawlStatus(db.read, site.id),
    isFirst: !(await db.read.miss.findFirst({ where: { siteId: site.id }, select: { id: true } })),
  };
}

export default function AddData() {
  return <GetStarted {...useLoaderData<typeof loader>()} />;
}
