import { UserError } from "~/base/errors";

export const MAX_TABLE_ROWS = 1_000_000;
export const MAX_ROW_LENGTH = 256 * 1024;

export const tooManyRows = (): UserError =>
  new UserError("too_large", `The file has more than ${MAX_TABLE_ROWS.toLocaleString("en")} rows. Split it.`, 413);

export const lineTooLong = (line: number): UserError =>
  new UserError("too_large", `Line ${line} is longer than ${MAX_ROW_LENGTH} characters.`, 413);

/** Refuses a text at once, before its rows are parsed. There is room for an empty line after each row. */
export function checkLineCount(text: string): void {
  for (let at = -1, lines = 0; (at = text.indexOf("\n", at + 1)) >= 0;)
    if (++lines > 2 * MAX_TABLE_ROWS + 100) throw tooManyRows();
}
