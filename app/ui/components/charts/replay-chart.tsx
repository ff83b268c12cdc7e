import { CartesianGrid, Line, LineChart, ReferenceLine, ResponsiveContainer, Tooltip, XAxis, YAxis } from "recharts";
import { percent } from "~/base/words";
import type { CurvePoint } from "~/engine/suggest/replay";
import { AXIS, GRID, MARGIN, MARKER, markerLabel, TOOLTIP } from "./axes";

const LINE = { strokeWidth: 2, dot: false, isAnimationActive: false };

export default function ReplayChart({ curve, threshold }: { curve: CurvePoint[]; threshold: number }) {
  return (
    <ResponsiveContainer>
      <LineChart data={curve} margin={{ ...MARGIN, right: 28 }} title="Precision and coverage by threshold">
        <CartesianGrid {...GRID} />
        <XAxis {...AXIS} dataKey="threshold" type="number" domain={[0, 1]} tickFormatter={percent} />
        <YAxis {...AXIS} width="auto" domain={[0, 1]} tickFormatter={percent} />
        <Tooltip
          {...TOOLTIP}
          formatter={(share) => percent(Number(share))}
          labelFormatter={(at) => `At a threshold of ${percent(Number(at))}`}
        />
        <Line {...LINE} dataKey="precision" name="Precision" stroke="var(--recovered)" />
        <Line {...LINE} dataKey="coverage" name="Coverage" stroke="var(--person)" />
        <ReferenceLine x={threshold} {...MARKER} label={markerLabel("threshold")} />
      </LineChart>
    </ResponsiveContainer>
  );
}
