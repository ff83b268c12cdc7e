export const formatNumber = (value: number): string => value.toLocaleString("en-US");

/** "1 rule", "2,400 rules". */
export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

/** Never rounds up to 100%, which would promise too much. */
export const percent = (share: number): string =>
  `${share < 1 ? Math.min(99, Math.round(share * 100)) : Math.round(share * 100)}%`;
