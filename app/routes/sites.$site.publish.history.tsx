import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { countHistory, historyOf } from "~/steps/publish/history.server";
import { ChangeButton } from "~/ui/components/change-button";
import { Pager } from "~/ui/components/pager";
import { Empty, PageHeader } from "~/ui/components/sections";
import { useSite } from "~/ui/components/site-context";
import { When } from "~/ui/components/time";
import { requireRole } from "~/ui/requests/guards.server";
import { pagingOf } from "~/ui/requests/paging";
import { titled } from "~/ui/requests/title";

export const meta = titled("History");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const ENTRIES_PER_PAGE = 50;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const paging = pagingOf(args.request, await countHistory(db.read, site.id), ENTRIES_PER_PAGE);
  return { paging, entries: await historyOf(db.read, site.id, paging) };
}

export default function History() {
  const { entries, paging } = useLoaderData<typeof loader>();
  const { base } = useSite();
  return (
    <>
      <PageHeader
        title="History"
        about="Who did what, newest first."
        tools={
          <Link className="button" to={`${base}/publish`}>
            Back to Publish
          </Link>
        }
      />
      {entries.length === 0 ? (
        <Empty title="Nothing has been changed yet" about="Approvals, edits, settings and publishes are listed here." />
      ) : (
        <ol className="card lines">
          {entries.map(({ id, actor, summary, at, canUndo }) => (
            <li key={id} className="row spread actions">
              <div className="grow">
                <p>{summary}</p>
                <p className="muted small">
                  {actor}, <When at={at} />
                </p>
              </div>
              {canUndo && (
                <ChangeButton className="plain" request={{ intent: "undo", id }}>
                  Undo
                </ChangeButton>
              )}
            </li>
          ))}
        </ol>
      )}
      <Pager paging={paging} />
    </>
  );
}
