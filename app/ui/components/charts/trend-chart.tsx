import {
  Bar,
  CartesianGrid,
  ComposedChart,
  Line,
  ReferenceLine,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from "recharts";
import { counted, formatNumber } from "~/base/words";
import type { TrendPoint } from "~/steps/insights/overview.server";
import { dayName, rangeName } from "../time";
import { VISITOR_NAMES } from "../visitor-names";
import { AXIS, GRID, MARGIN, MARKER, markerLabel, TOOLTIP } from "./axes";

export default function TrendChart({ points, daysPerBar }: { points: TrendPoint[]; daysPerBar: number }) {
  const publishes = points.filter((point) => point.publishes.length > 0);
  return (
    <ResponsiveContainer>
      <ComposedChart data={points} margin={MARGIN} title="Lost visits over time">
        <CartesianGrid {...GRID} />
        <XAxis
          {...AXIS}
          dataKey="day"
          minTickGap={32}
          tickFormatter={(day: number) => dayName(day, { withYear: daysPerBar > 3 })}
        />
        <YAxis {...AXIS} width="auto" allowDecimals={false} tickFormatter={formatNumber} />
        <Tooltip
          {...TOOLTIP}
          cursor={{ stroke: "var(--line)" }}
          formatter={(hits) => counted(Number(hits), "visit")}
          labelFormatter={(day) => rangeName({ from: Number(day), to: Number(day) + daysPerBar - 1 })}
        />
        {Object.entries(VISITOR_NAMES).map(([visitor, name]) => (
          <Bar
            key={visitor}
            dataKey={visitor}
            name={name}
            stackId="lost"
            fill={`var(--${visitor})`}
            maxBarSize={56}
            isAnimationActive={false}
          />
        ))}
        {points.some(({ recovered }) => recovered > 0) && (
          <Line
            dataKey="recovered"
            name="Recovered by rules"
            stroke="var(--recovered)"
            strokeWidth={2}
            dot={points.length < 3}
            isAnimationActive={false}
          />
        )}
        {publishes.map(({ day, publishes: versions }) => (
          <ReferenceLine key={day} x={day} {...MARKER} label={markerLabel(`v${Math.max(...versions)}`)} />
        ))}
      </ComposedChart>
    </ResponsiveContainer>
  );
}
