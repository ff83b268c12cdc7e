import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData, useSearchParams } from "@remix-run/react";
import { hostsOf } from "~/engine/paths/hosts";
import { resolversOf } from "~/steps/publish/history.server";
import { ExportCard } from "~/ui/components/export-card";
import { Card, PageHeader } from "~/ui/components/sections";
import { useSite } from "~/ui/components/site-context";
import { Snippet } from "~/ui/components/snippet";
import { Tabs } from "~/ui/components/tabs";
import { When } from "~/ui/components/time";
import { useQueryLink } from "~/ui/components/use-query";
import { useRefresh } from "~/ui/components/use-refresh";
import { installSnippets } from "~/ui/install/snippets";
import { exportPreview } from "~/ui/requests/export-preview.server";
import { requireRole } from "~/ui/requests/guards.server";
import { queryOf } from "~/ui/requests/paging";
import { titled } from "~/ui/requests/title";

export const meta = titled("Install");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const CHANNELS = { beacon: "Beacon from a not-found page", middleware: "Event from the middleware", log: "Access log" };

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const { origin } = args.context;
  const received = await db.read.intakeChannel.findMany({ where: { siteId: site.id } });
  const checks = Object.entries(CHANNELS).map(([name, title]) => ({
    title,
    at: received.find(({ channel }) => channel === name)?.lastReceivedAt,
  }));
  return {
    checks: [...checks, { title: "Poll of the table", at: (await resolversOf(db.read, site.id))[0]?.lastPollAt }],
    snippets: installSnippets({ origin, host: site.host }),
    exported: await exportPreview(db, site, queryOf(args.request).format),
    isUnnamed: hostsOf(site).length === 0,
    isLocal: /\/\/(127\.|localhost|\[::1\])/.test(origin),
  };
}

export default function Install() {
  const { checks, snippets, exported, isUnnamed, isLocal } = useLoaderData<typeof loader>();
  const { base, isAdmin } = useSite();
  const linkTo = useQueryLink();
  const [query] = useSearchParams();
  const snippet = snippets.find(({ id }) => id === query.get("stack")) ?? snippets[0];
  useRefresh(true, 2500);
  return (
    <>
      <PageHeader title="Install" about="Make your site report its 404s and obey the published table." />
      {isUnnamed && (
        <p className="notice warn">
          This site has no host yet, so it takes beacons from any origin.{" "}
          {isAdmin && (
            <Link className="button" to={`${base}/settings`}>
              Name it
            </Link>
          )}
        </p>
      )}
      <Card
        title="In your site's code"
        about={
          isLocal &&
          "These snippets point at this computer. For a live site, run Pathmend at a public address and set PATHMEND_URL."
        }
        tools={isAdmin && <Link to={`${base}/access`}>Create a token</Link>}
      >
        <Tabs
          label="Stack"
          tabs={snippets.map(({ id, title }) => ({ to: linkTo({ stack: id }), title, isCurrent: id === snippet?.id }))}
        />
        {snippet && (
          <>
            <Snippet code={snippet.code} name="the snippet" />
            <p className="muted">{snippet.note}</p>
          </>
        )}
      </Card>
      <Card title="Is it working?" about="Open a missing page on your site. This list updates by itself.">
        <ul className="lines" aria-live="polite">
          {checks.map(({ title, at }) => (
            <li key={title} className="row spread">
              {title}{" "}
              {at ? (
                <span className="badge good">
                  received <When at={at} />
                </span>
              ) : (
                <span className="badge">waiting for the first</span>
              )}
            </li>
          ))}
        </ul>
      </Card>
      <ExportCard {...exported} />
    </>
  );
}
