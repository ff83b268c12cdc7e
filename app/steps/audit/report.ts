import { counted, formatNumber } from "~/base/words";

export type AuditProblem =
  "not_applied" | "wrong_target" | "wrong_status" | "dead_target" | "chain" | "loop" | "unreachable";

export interface Fault {
  source: string;
  problem: AuditProblem;
  /** What was asked, and what the site did. */
  detail: string;
  /** For a dead target on the site, its path. */
  deadPath?: string;
}

export interface AuditResult {
  /** Rules for which the site was asked. */
  checked: number;
  /** Rules that robots.txt closes, that others shadow, or that are past the limit. */
  unchecked: number;
  problems: Fault[];
}

export interface AuditReport extends AuditResult {
  url: string;
  version: number;
  at: number;
  /** `problems` holds only the first of them. */
  problemCount: number;
}

export function describeAudit({ checked, unchecked }: AuditResult, problemCount: number): string {
  const rest = unchecked > 0 ? ` ${counted(unchecked, "rule was", "rules were")} not asked for.` : "";
  if (problemCount === 0) return `The site does as ${counted(checked, "rule says", "rules say")}.${rest}`;
  return `${formatNumber(problemCount)} of ${counted(checked, "rule")} ${problemCount === 1 ? "has" : "have"} a problem on the site.${rest}`;
}
