export const formatNumber = (value: number): string => value.toLocaleString("en-US");

/** "1 rule", "2,400 rules". */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

/** Never rounds up to 100% or down to 0%, which would claim too much. */
export function percent(share: number): string {
  const rounded = Math.round(share * 100);
  if (rounded === 0 && share > 0) return "<1%";
  return `${share < 1 ? Math.min(99, rounded) : rounded}%`;
}
