export const AXIS = { tickLine: false, axisLine: false, tick: { fill: "var(--muted)" } };
export const GRID = { vertical: false, stroke: "var(--line)" };
export const MARGIN = { top: 20, right: 12, bottom: 0, left: 0 };
export const TOOLTIP = {
  contentStyle: { background: "var(--card)", border: "1px solid var(--line)", borderRadius: 8 },
  itemStyle: { color: "var(--text)", padding: 0 },
  isAnimationActive: false,
};
export const MARKER = { stroke: "var(--muted)", strokeDasharray: "3 3" };
export const markerLabel = (value: string) => ({ value, position: "top", fill: "var(--muted)" }) as const;
