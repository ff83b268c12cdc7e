import { exactSource } from "~client/matcher";
import { isUserError, UserError } from "~/base/errors";

/** A rule as a file gives it, in Pathmend's syntax but not yet checked. */
export interface FoundRule {
  source: string;
  target: string | null;
  status: number;
  note?: string;
  isEnabled?: boolean;
}

interface RuleLines {
  rules: ({ line: number } & FoundRule)[];
  rejected: { line: number; reason: string }[];
}

export interface RuleFile extends RuleLines {
  /** In words, such as "WordPress Redirection". */
  format: string;
  /** A table's column names, or their numbers when it has no header. */
  columns?: string[];
}

export function reject(reason: string): never {
  throw new UserError("rejected_line", reason);
}

/** Reads each item. `read` gives a rule, gives undefined for what holds none by design, or calls `reject`. */
export function readEach<Item extends { line: number }>(
  items: Iterable<Item>,
  read: (item: Item) => FoundRule | undefined,
): RuleLines {
  const lines: RuleLines = { rules: [], rejected: [] };
  for (const item of items) {
    try {
      const rule = read(item);
      if (rule) lines.rules.push({ line: item.line, ...rule });
    } catch (error) {
      if (!isUserError(error)) throw error;
      lines.rejected.push({ line: item.line, reason: error.message });
    }
  }
  return lines;
}

/** The lines that are neither empty nor a `#` comment. */
export const contentLines = (text: string): { line: number; text: string }[] =>
  text.split("\n").flatMap((raw, index) => (/^\s*(#|$)/.test(raw) ? [] : { line: index + 1, text: raw.trim() }));

/** A source in a format that has no wildcards. A fragment stays, for the checks to name. */
export const literalSource = (source: string): string => (source.includes("#") ? source : exactSource(source));

/** What a server's prefix match amounts to, unless a folder is named: only the path itself is taken. */
export const PREFIX_NOTE = "On the old server, this rule also matched longer paths.";
