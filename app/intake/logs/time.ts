const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const EARLIEST = Date.UTC(1990, 0);
const LATEST = Date.UTC(2200, 0);

const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?)?`;
const COMMON_LOG_TIME = new RegExp(String.raw`^\[?(\d\d?)/([a-z]{3})/(\d{4})[: ]${CLOCK}\]?$`, "i");
const ISO_TIME = new RegExp(String.raw`^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ]${CLOCK})?$`, "i");

/** From 1, and 0 for what is no English month. */
export const monthNumber = (name: string): number => MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;

function instant(year: number, month: number, day: number, match: RegExpExecArray): number {
  const [hour, minute, second] = [Number(match[4] ?? 0), Number(match[5] ?? 0), Number(match[6] ?? 0)];
  const midnight = Date.UTC(year, month - 1, day);
  const isDate = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || midnight < Date.UTC(year, month));
  if (!isDate || hour > 23 || minute > 59 || second > 60) return Number.NaN;
  const fraction = match[7] ? Number(`0.${match[7].slice(1)}`) : 0;
  const zoneHours = match[8] ?? "0";
  const zoneMinutes = Number(zoneHours) * 60 + Number(match[9] ?? 0) * (zoneHours.startsWith("-") ? -1 : 1);
  return midnight + Math.round(((hour * 60 + minute - zoneMinutes) * 60 + second + fraction) * 1000);
}

/** Seconds, milliseconds, microseconds or nanoseconds: only one of them gives a date in this era. */
function fromEpoch(count: number): number {
  const scale = count < 1e11 ? 1000 : count < 1e14 ? 1 : count < 1e17 ? 1e-3 : 1e-6;
  return Math.round(count * scale);
}

function fromText(text: string): number {
  const common = COMMON_LOG_TIME.exec(text);
  if (common) return instant(Number(common[3]), monthNumber(common[2] ?? ""), Number(common[1]), common);
  const iso = ISO_TIME.exec(text);
  return iso ? instant(Number(iso[1]), Number(iso[2]), Number(iso[3]), iso) : fromEpoch(Number(text));
}

/** Epoch milliseconds from the forms that logs use. A time with no zone is UTC, so every machine reads it alike. */
export function parseTime(value: string | number | undefined): number | undefined {
  if (value === undefined) return undefined;
  const time = typeof value === "number" ? fromEpoch(value) : fromText(value);
  return time >= EARLIEST && time < LATEST ? time : undefined;
}
