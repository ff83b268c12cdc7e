import { dayOf, type DayRange, today } from "~/base/days";
import { queryOf } from "./paging";

function parseDay(text = ""): number | undefined {
  const time = /^(19[7-9]|20\d)\d-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return Number.isNaN(time) ? undefined : dayOf(time);
}

/** The dates in the URL; else the days that have data, or the last `days` of them. */
export function rangeIn(query: ReturnType<typeof queryOf>, span: DayRange | undefined, days = Infinity): DayRange {
  const to = parseDay(query.to) ?? span?.to ?? today();
  const from = parseDay(query.from) ?? Math.max(Math.min(span?.from ?? to, to), to - days + 1);
  return { from: Math.min(from, to), to: Math.max(from, to) };
}

export const rangeOf = (request: Request, span: DayRange | undefined, days?: number): DayRange =>
  rangeIn(queryOf(request), span, days);
