import { useFetcher } from "@remix-run/react";
import { useEffect } from "react";
import { counted, percent } from "~/base/words";
import type { CurvePoint, Replay } from "~/engine/suggest/replay";
import type { Settings } from "~/steps/sites/settings";
import { ReplayChart } from "../charts";
import { Card } from "../sections";
import { useSite } from "../site-context";
import { STRATEGY_NAMES } from "./strategy-card";

const nearest = (curve: CurvePoint[], threshold: number): CurvePoint | undefined =>
  curve.toSorted((a, b) => Math.abs(a.threshold - threshold) - Math.abs(b.threshold - threshold))[0];

/** Replaying takes a while, so it is fetched after the page is shown. */
export function ReplayCard({ threshold, strategy }: { threshold: number; strategy: Settings["strategy"] }) {
  const { base } = useSite();
  const { load, data } = useFetcher<Replay>();
  useEffect(() => load(`${base}/replay`), [base, load]);

  return (
    <Card
      title="Replay of your past decisions"
      about="Each redirect is suggested again without itself as evidence. Precision is the share of confident answers that were right; coverage is the share of redirects that they would have made."
    >
      {!data && <p className="muted">Replaying…</p>}
      {data && !data.isEnough && (
        <p className="notice">
          There are too few decisions for a fair curve: {counted(data.decisions, "so far", "so far")}. Approve or import
          more redirects, and it appears here.
        </p>
      )}
      {data?.isEnough && (
        <>
          <div className="columns">
            {Object.entries(data.curves).map(([name, curve]) => {
              const { precision = null, coverage = 0 } = nearest(curve, threshold) ?? {};
              return (
                <div key={name} className="stack tight">
                  <h3>
                    {STRATEGY_NAMES[name as Settings["strategy"]]}{" "}
                    {name === strategy && <span className="badge">in use</span>}
                  </h3>
                  <p className="small">
                    <span className="swatch recovered" /> precision{" "}
                    {precision === null ? "unknown" : percent(precision)} <span className="swatch person" /> coverage{" "}
                    {percent(coverage)} <span className="muted">at {percent(threshold)}</span>
                  </p>
                  <ReplayChart curve={curve} threshold={threshold} />
                </div>
              );
            })}
          </div>
          <p className="muted small">
            From {data.replayed < data.decisions && `${data.replayed} of `}
            {counted(data.decisions, "decision")}. If you approved only the easy ones, the curves are kinder than the
            queue will be.
          </p>
        </>
      )}
    </Card>
  );
}
