import { UserError } from "~/base/errors";
import type { TableRow } from "~/formats/files/table";
import { monthNumber, parseTime } from "~/formats/logs/time";

const NUMERIC = /^(\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d)\b,?(.*)/;
const DAY_MONTH = /^(\d\d?)[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)\b,?(.*)/i;
const MONTH_DAY = /^([a-z]{3,9})\.? (\d\d?),? (\d{4})\b,?(.*)/i;
/** Spreadsheets count days from the end of 1899. */
const SERIAL_OF_1970 = 25_569;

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
  return (cell) => {
    const [numeric, first = "", , second = "", year = "", clock = ""] = NUMERIC.exec(cell) ?? [];
    if (numeric) return isDayFirst ? at(year, second, first, clock) : at(year, first, second, clock);
    const written = DAY_MONTH.exec(cell) ?? DAY_MONTH.exec(cell.replace(MONTH_DAY, "$2 $1 $3$4"));
    if (written) return at(written[3] ?? "", monthNumber(written[2] ?? ""), written[1] ?? "", written[4] ?? "");
    const isSerial = /^\d{5}([.,]\d+)?$/.test(cell);
    return parseTime(isSerial ? Math.round((Number(cell.replace(",", ".")) - SERIAL_OF_1970) * 86_400) : cell);
  };
}
