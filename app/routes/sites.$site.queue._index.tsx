import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData, useLocation } from "@remix-run/react";
import { counted } from "~/base/words";
import { isRanking } from "~/steps/insights/next-step.server";
import { describeClusters } from "~/steps/queue/describe.server";
import { buildQueue } from "~/steps/queue/queue";
import { queueFilterSchema } from "~/steps/queue/queue-filter";
import { siteView } from "~/steps/queue/site-view.server";
import { Pager } from "~/ui/components/pager";
import { ClusterList, KEYS } from "~/ui/components/queue/cluster-list";
import { FoldedProbes } from "~/ui/components/queue/folded-probes";
import { QueueFilters } from "~/ui/components/queue/queue-filters";
import { RangePicker } from "~/ui/components/range-picker";
import { Empty, PageHeader } from "~/ui/components/sections";
import { useSite } from "~/ui/components/site-context";
import { useQueryLink } from "~/ui/components/use-query";
import { useRefresh } from "~/ui/components/use-refresh";
import { requireRole } from "~/ui/requests/guards.server";
import { pagingOf, queryOf } from "~/ui/requests/paging";
import { rangeOf } from "~/ui/requests/range";
import { titled } from "~/ui/requests/title";

export const meta = titled("Queue");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const CLUSTERS_PER_PAGE = 25;
const PATHS_SHOWN = { inList: 5, alone: 200 };

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const view = await siteView(db, site);
  const filter = queueFilterSchema.parse(queryOf(args.request));
  const range = rangeOf(args.request, view.span);
  const { slice, ...totals } = buildQueue(view, filter, range);
  const paging = pagingOf(args.request, totals.clusterCount, CLUSTERS_PER_PAGE);
  const probes = filter.kind || filter.cluster ? [] : buildQueue(view, { ...filter, kind: "probe" }, range).slice(0);
  return {
    range,
    paging,
    totals,
    span: view.span,
    hasData: view.misses.length > 0,
    isOneCluster: Boolean(filter.cluster),
    isRanking: isRanking(view),
    clusters: await describeClusters(
      db.read,
      view,
      slice(paging.start, paging.end),
      range,
      PATHS_SHOWN[filter.cluster ? "alone" : "inList"],
    ),
    probes: probes.map(({ key, members }) => ({
      key,
      paths: members.length,
      hits: members.reduce((sum, { hits }) => sum + hits, 0),
    })),
  };
}

function NothingHere({ hasData }: { hasData: boolean }) {
  const { base, canEdit } = useSite();
  const { search } = useLocation();
  if (!hasData) {
    return (
      <Empty
        title="No missing path yet"
        about="Crawl your site, upload an access log, or put the script on your not-found page."
      >
        {canEdit && (
          <Link className="button primary" to={`${base}/add`}>
            Add data
          </Link>
        )}
      </Empty>
    );
  }
  return search.length > 1 ? (
    <Empty title="Nothing matches" about="No miss fits these filters and dates.">
      <Link className="button" to={`${base}/queue`}>
        Show the whole queue
      </Link>
    </Empty>
  ) : (
    <Empty title="The queue is clear" about="Every miss is settled. Rules take effect once they are published.">
      <Link className="button primary" to={`${base}/publish`}>
        Go to Publish
      </Link>
    </Empty>
  );
}

export default function Queue() {
  const { range, span, hasData, paging, totals, clusters, probes, isRanking, isOneCluster } =
    useLoaderData<typeof loader>();
  const { base, canEdit } = useSite();
  const linkTo = useQueryLink();
  const { search } = useLocation();
  const confident = totals.confident.count;
  useRefresh(isRanking, 1500);
  return (
    <>
      <PageHeader
        title="Queue"
        about={`${counted(totals.clusterCount, "cluster")}, ${counted(totals.pathCount, "path")}, ${counted(totals.hits, "hit")}${isRanking ? " · updating suggestions…" : ""}`}
        tools={
          <>
            <RangePicker range={range} span={span} />
            {confident > 0 && (
              <Link className="button primary" to={`${base}/queue/confident${linkTo({})}`}>
                Review {counted(confident, "confident fix", "confident fixes")}
              </Link>
            )}
          </>
        }
      />
      <QueueFilters />
      {isOneCluster && (
        <p className="notice">
          Showing one cluster. <Link to={linkTo({ cluster: undefined })}>Show all clusters</Link>
        </p>
      )}
      {canEdit && clusters.length > 0 && (
        <p className="keys muted small">
          {Object.entries(KEYS).map(([key, name]) => (
            <span key={key}>
              <kbd>{key}</kbd> {name}
            </span>
          ))}
        </p>
      )}
      {clusters.length > 0 ? <ClusterList key={search} clusters={clusters} /> : <NothingHere hasData={hasData} />}
      <Pager paging={paging} />
      <FoldedProbes families={probes} />
    </>
  );
}
