import type { LoaderFunctionArgs } from "@remix-run/node";
import { Link, useLoaderData } from "@remix-run/react";
import { useState } from "react";
import { counted, percent } from "~/base/words";
import { describeMisses } from "~/steps/queue/describe.server";
import { countMisses, listMisses } from "~/steps/queue/misses.server";
import { queueFilterSchema } from "~/steps/queue/queue-filter";
import { openQueue } from "~/steps/queue/queue.server";
import { approvable } from "~/steps/queue/review.server";
import { ChangeButton } from "~/ui/components/change-button";
import { Arrow, Marked, VerdictBadge } from "~/ui/components/paths";
import { Empty, PageHeader } from "~/ui/components/sections";
import { useSite } from "~/ui/components/site-context";
import { requireRole } from "~/ui/requests/guards.server";
import { queryOf } from "~/ui/requests/paging";
import { rangeOf } from "~/ui/requests/range";
import { titled } from "~/ui/requests/title";

export const meta = titled("Confident fixes");
export { ErrorView as ErrorBoundary } from "~/ui/components/error-view";

const FIXES_SHOWN = 1000;

export async function loader(args: LoaderFunctionArgs) {
  const { db, site } = await requireRole(args, "viewer");
  const queue = await openQueue(db, site);
  const filter = queueFilterSchema.parse(queryOf(args.request));
  const range = rangeOf(args.request, queue.span);
  const selection = { ...filter, range, state: "open", verdict: "confident", sort: "hits" } as const;
  const shown = await listMisses(queue, selection, { limit: FIXES_SHOWN });
  const more = shown.length < FIXES_SHOWN ? 0 : (await countMisses(queue, selection)) - shown.length;
  const fixes = (await describeMisses(queue, shown))
    .flatMap(({ path, hits, verdict, suggestions: [best] }) =>
      verdict === "confident" && best ? { path, hits, ...best } : [],
    )
    .sort((a, b) => b.hits - a.hits);
  const { fit, unfit } = await approvable(db, site, fixes);
  return { fixes: fit, unfit, more, threshold: site.settings.threshold };
}

export default function ConfidentFixes() {
  const { fixes, unfit, more, threshold } = useLoaderData<typeof loader>();
  const { base, canEdit } = useSite();
  const [left, setLeft] = useState<Record<string, boolean>>({});
  const chosen = fixes.filter(({ path }) => !left[path]);
  const hits = chosen.reduce((sum, fix) => sum + fix.hits, 0);
  return (
    <>
      <PageHeader
        title="Confident fixes"
        about={
          fixes.length > 0 &&
          `${counted(chosen.length, "redirect")} for ${counted(hits, "lost visit")}. Untick any that you doubt. Nothing changes on your site until you publish.`
        }
        tools={
          fixes.length > 0 && (
            <ChangeButton
              className="primary"
              disabled={chosen.length === 0}
              request={{ intent: "approve", choices: chosen.map(({ path, target }) => ({ path, target })) }}
            >
              Approve {counted(chosen.length, "redirect")}
            </ChangeButton>
          )
        }
      />
      {more > 0 && (
        <p className="notice">
          These are the most visited. The other {counted(more, "fix follows", "fixes follow")} once they are approved.
        </p>
      )}
      {fixes.length === 0 ? (
        <Empty
          title="No confident fix is waiting"
          about={`Nothing else scores ${percent(threshold)} or more. Publish what you approved, or judge the rest in the queue.`}
        >
          <div className="row">
            <Link className="button primary" to={`${base}/publish`}>
              Go to Publish
            </Link>
            <Link className="button" to={`${base}/queue`}>
              Open the queue
            </Link>
          </div>
        </Empty>
      ) : (
        <ul className="card cluster">
          {fixes.map(({ path, target, score, hits, reason }) => (
            <li key={path} className="miss">
              {canEdit && (
                <input
                  type="checkbox"
                  aria-label={`Include ${path}`}
                  checked={!left[path]}
                  onChange={(event) => setLeft({ ...left, [path]: !event.target.checked })}
                />
              )}
              <div className="paths">
                <p>
                  <Marked path={path} target={target} side="path" />
                </p>
                <p>
                  <Arrow />
                  <Marked path={path} target={target} side="target" />
                </p>
                <p className="muted small">{reason}</p>
              </div>
              <div className="figures">
                <span className="number small">{counted(hits, "hit")}</span>
                <VerdictBadge verdict="confident" score={score} />
              </div>
            </li>
          ))}
        </ul>
      )}
      {unfit.length > 0 && (
        <details className="card">
          <summary>{counted(unfit.length, "fix needs", "fixes need")} a closer look in the queue</summary>
          <ul className="lines">
            {unfit.map(({ path, reason }) => (
              <li key={path}>
                <code>{path}</code>: {reason}
              </li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}
