import { sourceKey } from "~client/matcher";
import type { Rule } from "~client/table";
import { sameEffect } from "~/rules/stored-rule";

export interface RuleDifference<R extends Rule = Rule> {
  key: string;
  source: string;
  before?: R;
  after?: R;
}

export function diffRules<R extends Rule>(before: R[], after: R[]): RuleDifference<R>[] {
  const remaining = new Map(before.map((rule) => [sourceKey(rule.source), rule]));
  const differences: RuleDifference<R>[] = [];
  for (const rule of after) {
    const key = sourceKey(rule.source);
    const old = remaining.get(key);
    remaining.delete(key);
    if (!old || !sameEffect(old, rule)) differences.push({ key, source: rule.source, before: old, after: rule });
  }
  for (const [key, rule] of remaining) differences.push({ key, source: rule.source, before: rule });
  return differences;
}
