import { monthNumber } from "./time";

const CLOCK = String.raw`(\d\d?:\d\d:\d\d(?:[.,]\d{1,9})?)`;
const ZONE = String.raw`(Z\b|[+-]\d\d:?\d\d\b| [+-]\d{4}\b)?`;
const DAY_MS = 86_400_000;

const iso = (year: string, month: string, day: string, clock: string, zone = ""): string =>
  `${year}-${Number(month) || monthNumber(month)}-${day} ${clock}${zone}`;

/** Syslog gives no year, so it is the last one in which that day has come. */
function yearOf(month: string, day: string): string {
  const year = new Date().getUTCFullYear();
  return String(Date.UTC(year, monthNumber(month) - 1, Number(day)) > Date.now() + DAY_MS ? year - 1 : year);
}

type Parts = [string, string, string, string, string];

/** The first form that is found wins. */
const FORMS: [RegExp, (...parts: Parts) => string][] = [
  // 10/Oct/2000:13:55:36 -0700, and 10 Oct 2000 13:55:36 GMT
  [
    new RegExp(String.raw`\b(\d\d?)[/ -]([A-Z][a-z]{2})[/ -](\d{4})[: ]${CLOCK}${ZONE}`),
    (day, month, year, clock, zone) => iso(year, month, day, clock, zone),
  ],
  [new RegExp(String.raw`\b(\d{4})[-/](\d\d)[-/](\d\d)(?:[T\s]| - )${CLOCK}${ZONE}`), iso],
  // Tue Oct 10 13:55:36 2000, and syslog's Oct 10 13:55:36
  [
    new RegExp(String.raw`\b([A-Z][a-z]{2}) {1,2}(\d\d?) ${CLOCK}(?: (\d{4})\b)?`),
    (month, day, clock, year) => iso(year || yearOf(month, day), month, day, clock),
  ],
  [/(?:^|[\s|[])([12]\d{9}(?:\.\d{3,6})|^[12]\d{9}(?:\d{3})?)(?=[\s|\]])/, (seconds) => seconds],
];

/** The time stamp in a text, in a form that `parseTime` reads. Empty if there is a time of day in no known form. */
export function findTime(text: string): string | undefined {
  for (const [pattern, toText] of FORMS) {
    const match = pattern.exec(text);
    if (match) return toText(...(match.slice(1) as Parts));
  }
  return /(?<![\w:])\d\d?:\d\d:\d\d(?![\w:])/.test(text) ? "" : undefined;
}
