import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData, useSearchParams } from "@remix-run/react";
import { ExportCard } from "~/components/export-card";
import { Card, PageHeader } from "~/components/sections";
import { useSite } from "~/components/site-context";
import { Snippet } from "~/components/snippet";
import { Tabs } from "~/components/tabs";
import { When } from "~/components/time";
import { useQueryLink } from "~/components/use-query";
import { useRefresh } from "~/components/use-refresh";
import { exportPreview } from "~/dashboard/export-preview.server";
import { requireRole } from "~/dashboard/guards.server";
import { queryOf } from "~/dashboard/paging";
import { titled } from "~/dashboard/title";
import { resolversOf } from "~/publish/history.server";
import { hostsOf } from "~/sites/site";
import { installSnippets } from "~/sites/snippets";

export const meta = titled("Install");
export { ErrorView as ErrorBoundary } from "~/components/error-view";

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
