import { UserError } from "~/base/errors";
import { plainName, type TableRow } from "~/formats/files/table";
import { monthNumber, parseTime } from "~/formats/logs/time";

const NUMERIC = /^(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)\b,?(.*)/;
const DAY_MONTH = /^(\d\d?)(?:\.|st|nd|rd|th)?[ -](?:de )?(\p{L}{3,10})\.?,?[ -](?:de )?(\d{4}|\d\d)\b,?(.*)/iu;
const MONTH_DAY = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})\b,?(.*)/i;
/** 20260331, 2026.03.31, 2026年3月31日, and 2026-03-31 with any clock. */
const YEAR_FIRST = /^(\d{4})(?:(\d\d)(\d\d)$|[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?,?(?!\d|T)(.*))/;
/** Spreadsheets count days from the end of 1899. */
const SERIAL_OF_1970 = 25_569;

let localMonths: [name: string, month: number][] | undefined;

/** From 1, in English or another of the languages that Excel names months in. */
function monthIn(name: string): number {
  const english = monthNumber(name);
  if (english > 0) return english;
  localMonths ??= ["de", "fr", "es", "pt", "it", "nl", "sv", "tr", "ru", "pl"].flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { day: "numeric", month: "long", timeZone: "UTC" });
    return [...Array(12).keys()].map((i): [string, number] => {
      const parts = format.formatToParts(Date.UTC(2000, i, 15));
      return [plainName(parts.find(({ type }) => type === "month")?.value ?? ""), i + 1];
    });
  });
  const start = plainName(name).replace("mrz", "marz").replace("mrt", "maart");
  const months = new Set(localMonths.filter(([month]) => month.startsWith(start)).map(([, month]) => month));
  return months.size === 1 ? ([...months][0] ?? 0) : 0;
}

function at(year: string, month: string | number, day: string, clock: string): number | undefined {
  const time = clock.trim().replace(/^(\d\d?)(:[\d:]+)\s?([ap])m$/i, (_, hour: string, rest: string, half: string) => {
    return `${(Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0)}${rest}`;
  });
  return parseTime(`${year.padStart(4, "20")}-${month}-${day} ${time}`.trim());
}

/** Whether 01/02/2024 has the day first, as the column's other dates show. */
function hasDayFirst(rows: TableRow[], column: number): boolean {
  const dates = rows.flatMap(({ line, cells }) => {
    const [text, first, separator, second] = NUMERIC.exec(cells[column] ?? "") ?? [];
    return text ? [{ line, text, first: Number(first), separator, second: Number(second) }] : [];
  });
  if (dates.some(({ second }) => second > 12)) return false;
  if (dates.some(({ first, separator }) => first > 12 || separator === ".")) return true;
  const unclear = dates.find(({ first, second }) => first !== second);
  if (!unclear) return true;
  const message = `Line ${unclear.line}: "${unclear.text}" may have the day or the month first. Write dates like 2026-03-31.`;
  throw new UserError("ambiguous_date", message);
}

/** Reads a column of dates as tools write them, and as spreadsheets save them again. */
export function dateReader(rows: TableRow[], column: number): (cell: string) => number | undefined {
  const isDayFirst = hasDayFirst(rows, column);
  return (text) => {
    const cell = text
      .normalize("NFKC")
      .replace(/^[a-z]+day, |^[a-z]{3}, /i, "")
      .replace(" at ", " ");
    const [numeric, first = "", , second = "", year = "", clock = ""] = NUMERIC.exec(cell) ?? [];
    if (numeric) return isDayFirst ? at(year, second, first, clock) : at(year, first, second, clock);
    const written = DAY_MONTH.exec(cell) ?? DAY_MONTH.exec(cell.replace(MONTH_DAY, "$2 $1 $3$4"));
    if (written) return at(written[3] ?? "", monthIn(written[2] ?? ""), written[1] ?? "", written[4] ?? "");
    const yearFirst = YEAR_FIRST.exec(cell);
    if (yearFirst)
      return at(
        yearFirst[1] ?? "",
        yearFirst[2] ?? yearFirst[4] ?? "",
        yearFirst[3] ?? yearFirst[5] ?? "",
        yearFirst[6] ?? "",
      );
    const isSerial = /^\d{5}([.,]\d+)?$/.test(cell);
    return parseTime(isSerial ? Math.round((Number(cell.replace(",", ".")) - SERIAL_OF_1970) * 86_400) : cell);
  };
}
