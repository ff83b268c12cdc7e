import type { Warn, WarningCode } from "./exporter";

const MAX_NAMED_RULES = 20;

export interface ExportWarning {
  code: WarningCode;
  message: string;
}

function nameRules(sources: string[]): string {
  if (sources.length === 0) return "";
  const unnamed = sources.length - MAX_NAMED_RULES;
  return `: ${sources.slice(0, MAX_NAMED_RULES).join(", ")}${unnamed > 0 ? ` and ${unnamed} more` : ""}`;
}

/** Gathers one warning for each problem, naming the rules that have it. */
export function collectWarnings(): { warn: Warn; list(): ExportWarning[] } {
  const byProblem = new Map<string, { code: WarningCode; sources: Set<string> }>();
  return {
    warn(code, problem, route) {
      const entry = byProblem.get(problem) ?? { code, sources: new Set() };
      byProblem.set(problem, entry);
      if (route) entry.sources.add(route.rule.source);
    },
    list: () =>
      [...byProblem].map(([problem, { code, sources }]) => ({ code, message: problem + nameRules([...sources]) })),
  };
}
