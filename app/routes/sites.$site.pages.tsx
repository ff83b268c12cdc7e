import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { counted } from "~/base/words";
import { searchPages } from "~/steps/pages/pages.server";
import { listSources } from "~/steps/pages/sources.server";
import { ChangeButton } from "~/ui/components/change-button";
import { SitemapForm } from "~/ui/components/intake/sitemap-form";
import { Pager } from "~/ui/components/pager";
import { SearchBox } from "~/ui/components/search-box";
import { Card, PageHeader } from "~/ui/components/sections";
import { useSite } from "~/ui/components/site-context";
import { When } from "~/ui/components/time";
import { requireRole } from "~/ui/requests/guards.server";
import { pageOf, queryOf } from "~/ui/requests/paging";
import { titled } from "~/ui/requests/title";

export const meta = titled("Live pages");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const PAGES_SHOWN = 50;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const found = await searchPages(db, site, queryOf(args.request).q ?? "");
  return { ...pageOf(args.request, found, PAGES_SHOWN), found: found.length, sources: await listSources(db, site) };
}

export default function Pages() {
  const { items, paging, found, sources } = useLoaderData<typeof loader>();
  const { base, canEdit } = useSite();
  return (
    <>
      <PageHeader
        title="Live pages"
        about="Only these can be suggested. They come from sitemaps, lists, and the successful requests in your logs."
      />
      <Card
        title="Where they come from"
        about="A sitemap URL is fetched again every six hours."
        tools={canEdit && <Link to={`${base}/add`}>Upload a file</Link>}
      >
        {canEdit && <SitemapForm />}
        <ul className="lines">
          {sources.map(({ id, kind, location, pages, refreshedAt, problem, isUrl }) => (
            <li key={id} className="stack tight">
              <div className="row spread actions">
                <span className="grow">
                  <code>{location}</code>{" "}
                  <span className="muted small">
                    {kind}, {counted(pages, "page")}, read <When at={refreshedAt} />
                  </span>
                </span>
                {isUrl && (
                  <ChangeButton className="plain" request={{ intent: "add-sitemap", url: location }}>
                    Fetch now
                  </ChangeButton>
                )}
                <ChangeButton className="plain" request={{ intent: "remove-page-source", id }}>
                  Remove
                </ChangeButton>
              </div>
              {problem?.split("\n").map((line) => (
                <p key={line} className="notice warn small">
                  {line}
                </p>
              ))}
            </li>
          ))}
        </ul>
      </Card>
      <Card
        title={counted(found, "page")}
        about="Visitors are offered only the listed ones, because a log can hold private addresses."
      >
        <div className="row">
          <SearchBox label="Search paths and titles" />
        </div>
        {found === 0 && <p className="muted">No page here. Add a sitemap above, or upload a log.</p>}
        <ul className="lines">
          {items.map(({ path, title, hits, isListed }) => (
            <li key={path} className="row spread">
              <span className="grow">
                <code>{path}</code> <span className="muted small">{title}</span>
              </span>
              <span className="small">
                {hits > 0 && counted(hits, "hit")}{" "}
                <span className={`badge ${isListed ? "good" : ""}`}>{isListed ? "listed" : "from a log"}</span>
              </span>
            </li>
          ))}
        </ul>
        <Pager paging={paging} />
      </Card>
    </>
  );
}
