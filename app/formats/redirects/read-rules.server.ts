import type { Rule } from "~client/table";
import { isUserError, UserError } from "~/base/errors";
import { lineTooLong, MAX_ROW_LENGTH, MAX_TABLE_ROWS } from "~/formats/files/limits";
import { openFile } from "~/formats/files/open-file.server";
import { separatorOf } from "~/formats/files/table";
import { isApacheConfig, readApacheConfig } from "./apache";
import { isBulkList, readBulkList } from "./cloudflare";
import { crossingsOf } from "./crossings";
import { readRuleTable } from "./csv";
import type { ColumnChoice } from "./csv-columns";
import { isJson, readJson } from "./json";
import { isNetlifyToml, isRedirectsFile, readNetlifyToml, readRedirectsFile } from "./netlify";
import { isNginxConfig, readNginxConfig } from "./nginx";
import { oldSiteOf } from "./old-site";
import { type Difference, replay } from "./replay";
import type { Dialect, FoundRule, ReadContext, Reading } from "./rule-file";
import { isScript, readScript } from "./script";
import { type Hosts, type ImportedRule, settle } from "./settle";
import { isArrowList, readArrowList } from "./squarespace";

/** The first that fits reads the file. What none fits is read as a table. */
const TEXT_FORMATS = [
  { fits: isNetlifyToml, read: readNetlifyToml },
  { fits: isApacheConfig, read: readApacheConfig },
  { fits: isScript, read: readScript },
  { fits: isNginxConfig, read: readNginxConfig },
  { fits: isArrowList, read: readArrowList },
  { fits: isRedirectsFile, read: readRedirectsFile },
];

const TOO_MANY_PATTERNS =
  "The file has too many patterns that start alike to compare them all. Where two match one request, the more exact now wins.";

export interface ReadOptions extends Partial<ReadContext> {
  columns?: ColumnChoice;
  encoding?: string;
  /** Every rule matches in any letter case. */
  ignoreCase?: boolean;
}

export interface Rejection {
  line: number;
  reason: string;
}

function checkLines(text: string): void {
  for (let [start, line] = [0, 1]; start < text.length; line++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    if (end - start > MAX_ROW_LENGTH) throw lineTooLong(line);
    if (line > MAX_TABLE_ROWS)
      throw new UserError(
        "too_large",
        `The file has more than ${MAX_TABLE_ROWS.toLocaleString("en")} lines. Split it.`,
        413,
      );
    start = end;
  }
}

function read(bytes: Uint8Array, { columns, encoding, hosts = [], name, defaultStatus }: ReadOptions): Reading {
  const context = { hosts, name, defaultStatus };
  const { text, rows, warnings } = openFile(bytes, encoding);
  function readAny(): Reading {
    if (text !== undefined) {
      if (!text.trim()) throw new UserError("unreadable_file", "The file is empty.");
      if (isJson(text)) return readJson(text, context);
      checkLines(text);
      const format = columns ? undefined : TEXT_FORMATS.find(({ fits }) => fits(text, name));
      if (format) return format.read(text, context);
    }
    if (!columns && isBulkList(rows())) return readBulkList(rows(), context);
    return readRuleTable(rows(), text === undefined ? "" : separatorOf(text), context, columns);
  }
  const reading = readAny();
  return { ...reading, remarks: [...warnings, ...(reading.remarks ?? [])] };
}

/** A file's rules in Pathmend's syntax, each on its own: neither checked, nor settled against the others. */
export function readRuleFile(
  bytes: Uint8Array,
  options: ReadOptions = {},
): { format: string; rules: (FoundRule & { line: number })[]; rejected: Rejection[] } {
  const { format, rows } = read(bytes, options);
  const inOrder = rows.toSorted((a, b) => a.line - b.line);
  return {
    format,
    rules: inOrder.flatMap(({ line, rules }) => rules.map((rule) => ({ line, ...rule, shape: undefined }))),
    rejected: inOrder.flatMap(({ line, problem }) => (problem ? { line, reason: problem } : [])),
  };
}

export interface Redirects extends Pick<Reading, "format" | "columns" | "guessesStatus"> {
  dialect: Dialect;
  /** Checked, free of loops, and in the order of their lines. A line may give several. */
  rules: ImportedRule[];
  /** Each line of which something is not taken. */
  rejected: Rejection[];
  /** The rules that were refused because they loop. */
  looping: ImportedRule[];
  /** Rules that an earlier line gives too. */
  repeated: number;
  /** Rows that by design hold no redirect, counted by the reason. */
  skipped: Record<string, number>;
  /** The hosts that targets are on and that are not allowed, the most used first. */
  otherHosts: { host: string; lines: number }[];
  /**
   * What requests get that they did not get from the file, found by replaying examples. `taken` are the file's
   * rules that were kept, and `others` the site's own.
   */
  differences(taken?: { source: string }[], others?: Rule[]): Difference[];
}

/** Works out what a file of redirects is, and gives rules that do what it did. */
export function readRedirects(bytes: Uint8Array, options: ReadOptions & Hosts): Redirects {
  const { rows, remarks = [], skipped = {}, ...reading } = read(bytes, options);
  if (options.ignoreCase) for (const row of rows) row.rules = row.rules.map((rule) => ({ ...rule, ignoreCase: true }));
  const oldSite = oldSiteOf(rows);
  const { crossings, isComplete } = crossingsOf(rows);
  const probes = [...rows.flatMap(({ old }) => old?.shapes ?? []), ...crossings];
  const { taken, rejected, looping, repeated, otherHosts } = settle(rows, oldSite, probes, options);
  const rules = taken.map(({ rule }) => rule);
  return {
    ...reading,
    rules,
    rejected: [...rejected].map(([line, reason]) => ({ line, reason })).sort((a, b) => a.line - b.line),
    looping,
    repeated,
    skipped,
    otherHosts: [...otherHosts].map(([host, lines]) => ({ host, lines: lines.size })).sort((a, b) => b.lines - a.lines),
    differences(kept = rules, others = []) {
      const sources = new Set(kept.map(({ source }) => source));
      const replayed = taken.filter(({ rule }) => sources.has(rule.source));
      const all = [...replayed.flatMap(({ rule }) => (rule.isEnabled === false ? [] : rule)), ...others];
      const aboutFile = [...remarks, ...(isComplete ? [] : [TOO_MANY_PATTERNS])].map((message) => ({
        lines: [],
        message,
      }));
      try {
        return [...aboutFile, ...replay(replayed, oldSite, probes, all)];
      } catch (error) {
        // The rules may be stored by now, so this must not read as if the import had failed.
        if (!isUserError(error)) throw error;
        return [
          ...aboutFile,
          { lines: [], message: `The replay stopped, so differences may be missing. ${error.message}` },
        ];
      }
    },
  };
}
