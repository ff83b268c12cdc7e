import { DAY_MS, type DayRange } from "~/base/days";
import { counted } from "~/base/words";
import { useHydrated } from "./use-hydrated";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** Written out by hand, so that the server and every browser spell it alike. */
export function dayName(day: number, { withYear = true } = {}): string {
  const date = new Date(day * DAY_MS);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}${withYear ? ` ${date.getUTCFullYear()}` : ""}`;
}

export const rangeName = ({ from, to }: DayRange): string =>
  from === to
    ? dayName(to)
    : `${dayName(from, { withYear: dayName(from).slice(-4) !== dayName(to).slice(-4) })} – ${dayName(to)}`;

function ago(at: number): string | undefined {
  const minutes = Math.floor((Date.now() - at) / 60_000);
  if (minutes < 1) return "just now";
  if (minutes < 60) return `${counted(minutes, "minute")} ago`;
  return minutes < 48 * 60 ? `${counted(Math.floor(minutes / 60), "hour")} ago` : undefined;
}

export function When({ at }: { at: number }) {
  const iso = new Date(at).toISOString();
  return (
    <time dateTime={iso} title={iso}>
      {(useHydrated() && ago(at)) || dayName(Math.floor(at / DAY_MS))}
    </time>
  );
}
