import { UserError } from "~/base/errors";
import { quoted } from "./url";

/** When a rule is in the table: from the first moment, and before the second. Both are milliseconds since 1970. */
export interface Schedule {
  from?: number;
  until?: number;
}

/** A time as someone gave it. Nothing, null and empty text are all no time. */
export type WrittenTime = string | number | null | undefined;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;
const [EARLIEST, LATEST] = [Date.UTC(1990, 0), Date.UTC(10_000, 0)];

function parseIso(text: string): number {
  const [, day, time = "00:00", zone = "Z"] = ISO_TIME.exec(text.trim()) ?? [];
  // Date takes 30 February for 2 March.
  if (!day || new Date(day).getUTCDate() !== Number(day.slice(8))) return NaN;
  return Date.parse(`${day}T${time}${zone.replace(/^(utc|z)$/i, "Z").replace(/(\d\d)(\d\d)$/, "$1:$2")}`);
}

function checkTime(given: WrittenTime): number | undefined {
  if (given === undefined || given === null || given === "") return undefined;
  const time = typeof given === "number" ? Math.floor(given) : parseIso(given);
  if (time >= EARLIEST && time < LATEST) return time;
  throw new UserError(
    "invalid_time",
    `${quoted(String(given))} is not a time. Write it like 2030-11-27, 2030-11-27T09:00 (both UTC) or 2030-11-27T09:00+01:00.`,
  );
}

export function checkSchedule(given: { from?: WrittenTime; until?: WrittenTime }): Schedule {
  const [from, until] = [checkTime(given.from), checkTime(given.until)];
  if (from !== undefined && until !== undefined && until <= from) {
    const problem = `The rule would end (${describeTime(until)}) no later than it starts (${describeTime(from)}).`;
    throw new UserError("invalid_time", problem);
  }
  return { ...(from !== undefined && { from }), ...(until !== undefined && { until }) };
}

export const describeTime = (time: number): string =>
  new Date(time)
    .toISOString()
    .replace("T", " ")
    .replace(/(:00\.000|\.\d+)Z$/, " UTC");

export const isInForce = ({ from = -Infinity, until = Infinity }: Schedule, now: number): boolean =>
  from <= now && now < until;

export const hasEnded = ({ until = Infinity }: Schedule, now: number): boolean => until <= now;

/** The moments after `now` at which one of the rules starts or ends, in order. */
export function changeTimes(rules: Schedule[], now: number): number[] {
  const times = new Set<number>();
  for (const { from = now, until = now } of rules) {
    if (from > now) times.add(from);
    if (until > now) times.add(until);
  }
  return [...times].sort((a, b) => a - b);
}
