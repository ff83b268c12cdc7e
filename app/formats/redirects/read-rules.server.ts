import { UserError } from "~/base/errors";
import { decodeText } from "~/formats/files/decode";
import { MAX_ROW_LENGTH, MAX_TABLE_ROWS } from "~/formats/files/limits";
import { unpack } from "~/formats/files/unpack.server";
import { isApacheConfig, readApacheConfig } from "./apache";
import { readCsv } from "./csv";
import type { ColumnChoice } from "./csv-columns";
import { isJson, readJson } from "./json";
import { isRedirectsFile, readRedirectsFile } from "./netlify";
import { isNginxConfig, readNginxConfig } from "./nginx";
import type { RuleFile } from "./rule-file";

/** The first that fits reads the file. What none fits is read as a table. */
const LINE_FORMATS = [
  { fits: isApacheConfig, read: readApacheConfig },
  { fits: isNginxConfig, read: readNginxConfig },
  { fits: isRedirectsFile, read: readRedirectsFile },
];

function checkLines(text: string): void {
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    if (end - start > MAX_ROW_LENGTH)
      throw new UserError("too_large", `Line ${line} is longer than ${MAX_ROW_LENGTH} characters.`, 413);
    if (line > MAX_TABLE_ROWS) {
      throw new UserError(
        "too_large",
        `The file has more than ${MAX_TABLE_ROWS.toLocaleString("en")} lines. Split it.`,
        413,
      );
    }
    start = end;
  }
}

/** Works out what a file of redirects is, and gives its rules in Pathmend's syntax. They still need `checkRule`. */
export function readRuleFile(
  bytes: Uint8Array,
  { columns, encoding }: { columns?: ColumnChoice; encoding?: string } = {},
): RuleFile {
  const text = decodeText(unpack(bytes), encoding);
  if (!text.trim()) throw new UserError("unreadable_file", "The file is empty.");
  if (isJson(text)) return readJson(text);
  checkLines(text);
  const format = columns ? undefined : LINE_FORMATS.find(({ fits }) => fits(text));
  return format ? format.read(text) : readCsv(text, columns);
}
