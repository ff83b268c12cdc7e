export const DAY_MS = 86_400_000;

/** Whole UTC days since 1970, the unit of every stored count. */
export const dayOf = (epochMs: number): number => Math.floor(epochMs / DAY_MS);
export const today = (): number => dayOf(Date.now());
export const isoDate = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

export interface DayRange {
  from: number;
  /** Inclusive. */
  to: number;
}

export const ALL_DAYS: DayRange = { from: -(2 ** 29), to: 2 ** 29 };
