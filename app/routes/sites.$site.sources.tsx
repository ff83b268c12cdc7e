import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { siteView } from "~/clusters/site-view.server";
import { Pager } from "~/components/pager";
import { Arrow, ReferrerLink } from "~/components/paths";
import { RangePicker } from "~/components/range-picker";
import { Card, Empty, PageHeader } from "~/components/sections";
import { useSite } from "~/components/site-context";
import { Tabs } from "~/components/tabs";
import { useQueryLink } from "~/components/use-query";
import { requireRole } from "~/dashboard/guards.server";
import { pageOf, queryOf } from "~/dashboard/paging";
import { rangeOf } from "~/dashboard/range";
import { titled } from "~/dashboard/title";
import { linkFixer } from "~/insights/link-fix";
import { SOURCE_KINDS, SOURCE_TITLES, type SourceKind, sourceKindOf } from "~/insights/source-kind";
import { brokenLinks } from "~/insights/sources";
import { standingOf } from "~/rules/standing.server";
import { counted, formatNumber } from "~/runtime/words";

export const meta = titled("Sources");
export { ErrorView as ErrorBoundary } from "~/components/error-view";

const PAGES_SHOWN = 20;
const LINKS_SHOWN = 25;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const view = await siteView(db, site);
  const range = rangeOf(args.request, view.span);
  const kind = sourceKindOf(queryOf(args.request).kind);
  const { pages, hitsByKind } = brokenLinks(view, kind, range);
  const { items, paging } = pageOf(args.request, pages, PAGES_SHOWN);
  const fixFor = linkFixer(view, (await standingOf(db, site)).enabledRules);
  const shown = items.map(({ referrer, hits, links }) => ({
    referrer,
    hits,
    linkCount: links.length,
    links: links
      .slice(0, LINKS_SHOWN)
      .map(({ miss, hits }) => ({ id: miss.id, path: miss.path, hits, ...fixFor(miss) })),
  }));
  return { range, span: view.span, kind, hitsByKind, paging, pages: shown };
}

const ADVICE: Record<SourceKind, string> = {
  internal: "Broken links on your own site, by the page to edit.",
  external: "Links on other sites. Redirect them, or ask their owners to update the busiest.",
  search: "Missing pages that search engines still send people to.",
  ai: "URLs that AI assistants gave out, known by their referrer or utm_source. Many never existed.",
};

export default function Sources() {
  const { range, span, kind, hitsByKind, paging, pages } = useLoaderData<typeof loader>();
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
            <a className="button" href={`${base}/sources.csv${linkTo({ kind })}`} download>
              Save as CSV
            </a>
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
      {pages.length === 0 && (
        <Empty
          title="No broken link from here in these dates"
          about="This list fills from the referrers in logs, beacons and middleware posts. Logs in the common format hold none."
        />
      )}
      {pages.map(({ referrer, hits, links, linkCount }) => (
        <Card
          key={referrer}
          title={<ReferrerLink url={referrer} />}
          about={`${counted(linkCount, "broken link")}, ${counted(hits, "lost visit")}`}
        >
          <ul className="lines">
            {links.map(({ id, path, hits, basis, target }) => (
              <li key={id} className="row spread">
                <span className="grow">
                  <Link className="quiet" to={`${base}/queue/${id}`}>
                    <code>{path}</code>
                  </Link>{" "}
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
