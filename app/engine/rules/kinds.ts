import { isPattern, parseSource } from "~client/source";
import type { Rule } from "~client/table";

/** Whether the source has digits, `**` or a captured query value. */
export function hasNewSyntax(source: string): boolean {
  const parsed = isPattern(source) ? parseSource(source) : undefined;
  return Boolean(parsed?.narrowed ?? parsed?.captures);
}

/** Whether a client of 0.1.0 would read the rule as another. */
export const isNewKind = (rule: Rule): boolean =>
  Boolean(rule.ignoreCase || rule.dropsQuery) || hasNewSyntax(rule.source);
