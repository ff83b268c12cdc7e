import { sourceKey } from "~client/matcher";
import type { Rule } from "~client/table";
import { sameEffect } from "~/steps/rules/stored-rule";

export interface RuleDifference<R extends Rule = Rule> {
  key: string;
  source: string;
  before?: R;
  after?: R;
}

export function diffRules<R extends Rule>(before: R[], after: R[]): RuleDifference<R>[] {
  // Nearly all rules are as they were, and those need no key worked out.
  const bySource = new Map(before.map((rule) => [rule.source, rule]));
  const changed = after.filter((rule) => {
    const old = bySource.get(rule.source);
    return !(old && sameEffect(old, rule) && bySource.delete(rule.source));
  });
  const remaining = new Map([...bySource.values()].map((rule) => [sourceKey(rule.source), rule]));
  const differences: RuleDifference<R>[] = [];
  for (const rule of changed) {
    const key = sourceKey(rule.source);
    const old = remaining.get(key);
    remaining.delete(key);
    if (!old || !sameEffect(old, rule)) differences.push({ key, source: rule.source, before: old, after: rule });
  }
  for (const [key, rule] of remaining) differences.push({ key, source: rule.source, before: rule });
  return differences;
}
