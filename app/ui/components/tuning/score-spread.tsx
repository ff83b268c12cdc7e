import { counted, formatNumber, percent } from "~/base/words";
import type { scoreSpread } from "~/steps/insights/threshold-effect.server";
import { Table } from "../sections";

const BAND = 5;
const STEPS = [99, 95, 90, 80, 70, 50];

export type Spread = Awaited<ReturnType<typeof scoreSpread>>;

const sumOf = (rows: Spread, name: "paths" | "hits"): number => rows.reduce((sum, row) => sum + row[name], 0);

/** It lies on the slider's scale. */
export function ScoreBars({ spread, threshold }: { spread: Spread; threshold: number }) {
  const bands = Array.from({ length: 100 / BAND }, (_, band) => {
    const rows = spread.filter(({ percent }) => Math.floor(Math.min(percent, 99) / BAND) === band);
    const reaching = rows.filter(({ percent }) => percent >= Math.round(threshold * 100));
    return { from: band * BAND, paths: sumOf(rows, "paths"), reaching: sumOf(reaching, "paths") };
  });
  const highest = Math.max(1, ...bands.map(({ paths }) => paths));
  // By the square root, so that a few misses are still seen beside thousands.
  const heightOf = (paths: number): number => (paths > 0 ? Math.max(3, 100 * Math.sqrt(paths / highest)) : 0);
  return (
    <svg
      className="spread-bars"
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      role="img"
      aria-label="Open misses by score"
    >
      {bands.map(({ from, paths, reaching }) => (
        <g key={from}>
          <title>{`${from} to ${from + BAND}%: ${counted(paths, "miss", "misses")}`}</title>
          <rect x={from + 0.2} width={BAND - 0.4} y={100 - heightOf(paths)} height={heightOf(paths)} />
          <rect
            className="reaching"
            x={from + 0.2}
            width={BAND - 0.4}
            y={100 - heightOf(reaching)}
            height={heightOf(reaching)}
          />
        </g>
      ))}
    </svg>
  );
}

export function ThresholdSteps({
  spread,
  openHits,
  onPick,
}: {
  spread: Spread;
  openHits: number;
  onPick: (threshold: number) => void;
}) {
  return (
    <Table columns={["Threshold", { number: "Would approve" }, { number: "Of lost visits" }]}>
      {STEPS.map((step) => {
        const reaching = spread.filter(({ percent }) => percent >= step);
        return (
          <tr key={step}>
            <td>
              <span className="actions start">
                <button onClick={() => onPick(step / 100)}>Try {step}%</button>
              </span>
            </td>
            <td className="number">{counted(sumOf(reaching, "paths"), "miss", "misses")}</td>
            <td className="number">
              {formatNumber(sumOf(reaching, "hits"))} ({percent(sumOf(reaching, "hits") / (openHits || 1))})
            </td>
          </tr>
        );
      })}
    </Table>
  );
}
