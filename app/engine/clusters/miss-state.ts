import { createMatcher, exactSource, isPattern, sourceKey } from "~client/matcher";
import type { Rule } from "~client/table";
import type { Override } from "~/engine/suggest/types";

/** Only open misses are in the queue. */
export type MissState = "open" | "ruled" | "ignored" | "live";

export interface Orders {
  enabledRules: Rule[];
  overrides: Override[];
}

const ignoreRules = (overrides: Override[]): Rule[] =>
  overrides.filter(({ type }) => type === "ignore").map(({ source }) => ({ source, target: null, status: 410 }));

export function stateReader({
  enabledRules,
  overrides,
}: Orders): (miss: { path: string; isLive: boolean }) => MissState {
  const [ruled, ignored] = [createMatcher(enabledRules), createMatcher(ignoreRules(overrides))];
  return ({ path, isLive }) => {
    if (ruled.match(path)) return "ruled";
    if (isLive) return "live";
    return ignored.match(path) ? "ignored" : "open";
  };
}

/** The key of the exact rules that could answer a path, whatever its query. */
export const ruleKeyOf = (path: string): string => sourceKey(exactSource(path.replace(/\?.*/s, "")));

/** One line for each rule or ignore. When one comes or goes, only the misses that it can reach change state. */
export const orderLines = ({ enabledRules, overrides }: Orders): Map<string, string> =>
  new Map([
    ...enabledRules.map(({ source, target }) => [`rule ${source} ${target}`, source] as const),
    ...ignoreRules(overrides).map(({ source }) => [`ignore ${source}`, source] as const),
  ]);

/** The rule keys whose misses may have changed state, or undefined if any miss may have. */
export function affectedKeys(before: Map<string, string>, after: Map<string, string>): Set<string> | undefined {
  const keys = new Set<string>();
  for (const [one, other] of [
    [before, after],
    [after, before],
  ] as const) {
    for (const [line, source] of one) {
      if (other.has(line)) continue;
      if (isPattern(source) || source.includes("?")) return undefined;
      keys.add(sourceKey(source));
    }
  }
  return keys;
}
