import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { counted } from "~/base/words";
import { recentVersions, resolversOf } from "~/steps/publish/history.server";
import { fingerprintOf, pendingChanges } from "~/steps/publish/pending.server";
import { ChangeButton } from "~/ui/components/change-button";
import { Pager } from "~/ui/components/pager";
import { DifferenceTable } from "~/ui/components/rules/difference-table";
import { Card, PageHeader } from "~/ui/components/sections";
import { useSite } from "~/ui/components/site-context";
import { When } from "~/ui/components/time";
import { useRefresh } from "~/ui/components/use-refresh";
import { requireRole } from "~/ui/requests/guards.server";
import { pageOf } from "~/ui/requests/paging";
import { titled } from "~/ui/requests/title";

export const meta = titled("Publish");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const CHANGES_PER_PAGE = 50;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const { rules, differences } = await pendingChanges(db, site);
  return {
    ...pageOf(args.request, differences, CHANGES_PER_PAGE),
    changeCount: differences.length,
    reviewed: fingerprintOf(rules),
    versions: await recentVersions(db.read, site.id),
    resolvers: await resolversOf(db.read, site.id),
  };
}

export default function Publish() {
  const { items, paging, changeCount, reviewed, versions, resolvers } = useLoaderData<typeof loader>();
  const { base } = useSite();
  const latest = versions[0]?.version ?? 0;
  // A diff must not change under the editor who is reading it.
  useRefresh(changeCount === 0, 4000);
  return (
    <>
      <PageHeader
        title="Publish"
        about="Your site follows the published table, and nothing else."
        tools={
          <Link className="button" to={`${base}/publish/history`}>
            History
          </Link>
        }
      />
      <Card
        title={changeCount > 0 ? counted(changeCount, "unpublished change") : "Nothing to publish"}
        about={
          changeCount > 0
            ? "A chain of redirects is published as one hop."
            : "Approve a suggestion or edit a rule, and the change waits here."
        }
        tools={
          changeCount > 0 && (
            <ChangeButton className="primary" request={{ intent: "publish", reviewed }}>
              Publish version {latest + 1}
            </ChangeButton>
          )
        }
      >
        {changeCount > 0 && <DifferenceTable differences={items} />}
        <Pager paging={paging} />
      </Card>
      <div className="columns">
        <Card
          title="Versions"
          about="Rolling back publishes an earlier table again, and disables the rules published since."
        >
          {versions.length === 0 && <p className="muted">Nothing is published yet.</p>}
          <ul className="lines">
            {versions.map(({ version, ruleCount, publishedBy, at }) => (
              <li key={version} className="row spread actions">
                <span className="grow">
                  Version {version}, {counted(ruleCount, "rule")}
                  <span className="muted small">
                    {" "}
                    · {publishedBy}, <When at={at} />
                  </span>
                </span>
                {version === latest ? (
                  <span className="badge good">live</span>
                ) : (
                  <ChangeButton request={{ intent: "roll-back", version }}>Roll back to {version}</ChangeButton>
                )}
              </li>
            ))}
            {versions.at(-1)?.version === 1 && (
              <li className="row spread actions">
                <span className="muted">Before the first publish</span>
                <ChangeButton request={{ intent: "roll-back", version: 0 }}>Roll back to no rules</ChangeButton>
              </li>
            )}
          </ul>
        </Card>
        <Card title="Resolvers" about="The servers that poll the table.">
          {resolvers.length === 0 && (
            <p className="muted">
              None has polled yet. <Link to={`${base}/install`}>Install a resolver, or download the table</Link> for
              your web server.
            </p>
          )}
          <ul className="lines">
            {resolvers.map(({ name, version, lastPollAt }) => (
              <li key={name} className="row spread">
                <span className="grow">
                  {name}
                  <span className="muted small">
                    {" "}
                    · polled <When at={lastPollAt} />
                  </span>
                </span>
                <span className={`badge ${version === latest ? "good" : "warn"}`}>
                  version {version}
                  {version < latest && ", behind"}
                </span>
              </li>
            ))}
          </ul>
        </Card>
      </div>
    </>
  );
}
