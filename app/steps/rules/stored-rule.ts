import type { Rule } from "~client/table";

/** "auto" lasts until a person confirms the rule. */
export type RuleOrigin = "editor" | "import" | "auto";

/** All that an editor can set on a rule. */
export interface RuleContent extends Rule {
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

export const sameEffect = (a: Rule, b: Rule): boolean => a.target === b.target && a.status === b.status;

export const describeRule = ({ source, target, status }: Rule): string =>
  target === null ? `${source} is gone (410)` : `${source} → ${target} (${status})`;
