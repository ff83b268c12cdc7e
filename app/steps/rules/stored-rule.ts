import type { Rule } from "~client/table";
import { describeTime, type Schedule } from "~/engine/rules/schedule";

export type TimedRule = Rule & Schedule;

/** "auto" lasts until a person confirms the rule. */
export type RuleOrigin = "editor" | "import" | "auto";

/** All that an editor can set on a rule. */
export interface RuleContent extends TimedRule {
  isEnabled: boolean;
  origin: RuleOrigin;
  note: string;
}

export interface StoredRule extends RuleContent {
  id: number;
  sourceKey: string;
  version: number;
  updatedBy: string;
}

export const MAX_NOTE_LENGTH = 1000;

/** What an automatic rule becomes once a person has confirmed it. */
export const asConfirmed = (rule: RuleContent): RuleContent => ({ ...rule, status: 301, origin: "editor" });

export const sameEffect = (a: TimedRule, b: TimedRule): boolean =>
  a.target === b.target &&
  a.status === b.status &&
  !a.ignoreCase === !b.ignoreCase &&
  !a.dropsQuery === !b.dropsQuery &&
  a.from === b.from &&
  a.until === b.until;

/** What sets a rule apart from a plain one, in a few words each. */
export const describeOptions = ({ ignoreCase, dropsQuery, from, until }: TimedRule): string[] =>
  [
    ignoreCase && "any case",
    dropsQuery && "drops the query",
    from && `from ${describeTime(from)}`,
    until && `until ${describeTime(until)}`,
  ].filter((words) => typeof words === "string");

export function describeRule(rule: TimedRule): string {
  const { source, target, status } = rule;
  return `${source} ${target === null ? "is gone" : `→ ${target}`} (${[status, ...describeOptions(rule)].join(", ")})`;
}

/** Why a rule's end may not do what the editor expects. */
export function scheduleWarning(
  { status, until }: Pick<TimedRule, "status" | "until">,
  cacheSeconds: number | null,
): string | undefined {
  if (until === undefined) return undefined;
  if (until <= Date.now()) return "The rule's end has passed, so it will not be published.";
  const isKept = (status === 301 || status === 308) && cacheSeconds === null;
  return isKept ? `A browser may go on following a ${status} after the rule ends. A 302 ends on time.` : undefined;
}
