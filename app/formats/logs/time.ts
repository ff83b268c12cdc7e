const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const EARLIEST = Date.UTC(1990, 0);
const LATEST = Date.UTC(2200, 0);

const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)? ?(?:Z|UTC|GMT|([+-]\d\d):?(\d\d)?(?: [A-Z]{3,5})?)?`;
const COMMON_LOG_TIME = new RegExp(
  String.raw`^\[?(?:[a-z]{3}, )?(\d\d?)[/ ]([a-z]{3})[/ ](\d{4})[: ]${CLOCK}\]?$`,
  "i",
);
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

function fromCommonLog(text: string): number | undefined {
  const match = COMMON_LOG_TIME.exec(text);
  return match ? instant(Number(match[3]), monthNumber(match[2] ?? ""), Number(match[1]), match) : undefined;
}

const USUAL_STAMP = /^\d\d\/\w{3}\/\d{4}:\d\d:[0-5]\d:[0-5]\d [+-]\d{4}$/;
const twoDigits = (text: string, at: number): number => (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
let lastHour = { start: "", zone: "", time: Number.NaN };

/** Line after line has the same date, hour and zone. */
function fromUsualStamp(text: string): number {
  if (lastHour.start === "" || !text.startsWith(lastHour.start) || !text.endsWith(lastHour.zone)) {
    const [start, zone] = [text.slice(0, 14), text.slice(20)];
    lastHour = { start, zone, time: fromCommonLog(`${start}:00:00${zone}`) ?? Number.NaN };
  }
  return lastHour.time + (twoDigits(text, 15) * 60 + twoDigits(text, 18)) * 1000;
}

function fromText(text: string): number {
  const common = USUAL_STAMP.test(text) ? fromUsualStamp(text) : fromCommonLog(text);
  if (common !== undefined) return common;
  const iso = ISO_TIME.exec(text);
  return iso ? instant(Number(iso[1]), Number(iso[2]), Number(iso[3]), iso) : fromEpoch(Number(text));
}

/** Epoch milliseconds from the forms that logs use. A time with no zone is UTC, so every machine reads it alike. */
export function parseTime(value: string | number | undefined): number | undefined {
  if (value === undefined) return undefined;
  const time = typeof value === "number" ? fromEpoch(value) : fromText(value);
  return time >= EARLIEST && time < LATEST ? time : undefined;
}
