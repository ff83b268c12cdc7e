import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { counted, formatNumber } from "~/base/words";
import { SOURCE_KINDS, SOURCE_TITLES, type SourceKind, sourceKindOf } from "~/engine/paths/source-kind";
import { linkFixer } from "~/steps/insights/link-fix.server";
import { brokenLinks, hitsBySource } from "~/steps/insights/sources.server";
import { openQueue } from "~/steps/queue/queue.server";
import { Pager } from "~/ui/components/pager";
import { Arrow, ReferrerLink } from "~/ui/components/paths";
import { RangePicker } from "~/ui/components/range-picker";
import { Card, Empty, PageHeader } from "~/ui/components/sections";
import { useSite } from "~/ui/components/site-context";
import { Tabs } from "~/ui/components/tabs";
import { useQueryLink } from "~/ui/components/use-query";
import { requireRole } from "~/ui/requests/guards.server";
import { pageOf, queryOf } from "~/ui/requests/paging";
import { rangeOf } from "~/ui/requests/range";
import { titled } from "~/ui/requests/title";

export const meta = titled("Sources");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const PAGES_SHOWN = 20;
const LINKS_SHOWN = 25;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const queue = await openQueue(db, site);
  const range = rangeOf(args.request, queue.span);
  const kind = sourceKindOf(queryOf(args.request).kind);
  const { pages, isCut } = await brokenLinks(queue, kind, range);
  const { items, paging } = pageOf(args.request, pages, PAGES_SHOWN);
  const fixFor = await linkFixer(queue);
  const shown = items.map(({ referrer, hits, links }) => ({
    referrer,
    hits,
    linkCount: links.length,
    links: links
      .slice(0, LINKS_SHOWN)
      .map(({ miss, hits, text }) => ({ id: miss.id, path: miss.path, hits, text, ...fixFor(miss) })),
  }));
  return { range, span: queue.span, kind, isCut, hitsByKind: await hitsBySource(queue, range), paging, pages: shown };
}

const ADVICE: Record<SourceKind, string> = {
  internal: "Broken links on your own site, by the page to edit.",
  external: "Links on other sites. Redirect them, or ask their owners to update the busiest.",
  search: "Missing pages that search engines still send people to.",
  ai: "URLs that AI assistants gave out, known by their referrer or utm_source. Many never existed.",
};

export default function Sources() {
  const { range, span, kind, isCut, hitsByKind, paging, pages } = useLoaderData<typeof loader>();
  const { base } = useSite();
  const linkTo = useQueryLink();
  return (
    <>
      <PageHeader
        title="Sources"
        about={ADVICE[kind]}
        tools={
          <>
            <RangePicker range={range} span={span} />
            <Link className="button" to={`${base}/sources.csv${linkTo({ kind })}`} reloadDocument download>
              Save as CSV
            </Link>
          </>
        }
      />
      <Tabs
        label="Kind of source"
        tabs={SOURCE_KINDS.map((each) => ({
          to: linkTo({ kind: each }),
          isCurrent: each === kind,
          title: (
            <>
              {SOURCE_TITLES[each]} <span className="badge">{counted(hitsByKind[each], "visit")}</span>
            </>
          ),
        }))}
      />
      {isCut && <p className="notice">These are the links to the busiest missing paths. The CSV has more.</p>}
      {pages.length === 0 && (
        <Empty
          title="No broken link from here in these dates"
          about="This list fills from a crawl of the site, and from the referrers in logs, beacons and middleware posts. Logs in the common format hold none."
        />
      )}
      {pages.map(({ referrer, hits, links, linkCount }) => (
        <Card
          key={referrer}
          title={<ReferrerLink url={referrer} />}
          about={`${counted(linkCount, "broken link")}, ${counted(hits, "lost visit")}`}
        >
          <ul className="lines">
            {links.map(({ id, path, hits, text, basis, target }) => (
              <li key={id} className="row spread">
                <span className="grow">
                  <Link className="quiet" to={`${base}/queue/${id}`}>
                    <code>{path}</code>
                  </Link>{" "}
                  {text && <span className="muted small">“{text}” </span>}
                  {target && (
                    <>
                      <br />
                      <Arrow />
                      <code>{target}</code>{" "}
                    </>
                  )}
                  {basis !== "unknown" && (
                    <span className={`badge ${basis === "approved" ? "good" : ""}`}>{basis}</span>
                  )}
                </span>
                <span className="number small">{counted(hits, "visit")}</span>
              </li>
            ))}
            {linkCount > links.length && (
              <li className="muted">The CSV has the other {formatNumber(linkCount - links.length)}.</li>
            )}
          </ul>
        </Card>
      ))}
      <Pager paging={paging} />
    </>
  );
}
