/** How one labelled miss was answered. */
export interface Marked {
  isFixable: boolean;
  /** Where the right target came, from 0; -1 if it was not suggested. */
  rank: number;
  /** Undefined when nothing was suggested. */
  score: number | undefined;
  isConfident: boolean;
}

const BANDS = 10;

const percent = (part: number, whole: number): number => (whole ? Math.round((1000 * part) / whole) / 10 : 0);

/** The figures of ../shared/bin/score-suggestions.mjs, which can only score the shipped weights. */
export function figuresOf(rows: Marked[]) {
  const count = (test: (row: Marked) => boolean) => rows.filter(test).length;
  const fixable = count(({ isFixable }) => isFixable);
  const confidentAndRight = count(({ isConfident, rank }) => isConfident && rank === 0);
  const gaps = new Array<number>(BANDS).fill(0);
  for (const { score, rank } of rows) {
    if (score !== undefined) gaps[Math.min(BANDS - 1, Math.floor(score * BANDS))]! += score - Number(rank === 0);
  }
  const totalGap = gaps.reduce((sum, gap) => sum + Math.abs(gap), 0);
  return {
    top1: percent(
      count(({ rank }) => rank === 0),
      fixable,
    ),
    top5: percent(
      count(({ rank }) => rank >= 0),
      fixable,
    ),
    confidentFixed: percent(confidentAndRight, fixable),
    confidentPrecision: percent(
      confidentAndRight,
      count(({ isConfident }) => isConfident),
    ),
    calibrationError: percent(
      totalGap,
      count(({ score }) => score !== undefined),
    ),
  };
}
