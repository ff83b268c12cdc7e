import { isPattern } from "~client/matcher";
import { allWildcards, hasQuery, parseSource, takesDigits } from "~client/source";
import { ruleOf, type Rule, type RuleStatus } from "~client/table";
import { UserError } from "~/base/errors";
import { feedsItself } from "./feeds-itself";
import { checkSource } from "./source";
import { checkTarget, type SiteHosts } from "./target";
import { parseFullUrl, quoted } from "./url";

const STATUSES: RuleStatus[] = [301, 302, 307, 308, 410];

function checkStatus(status: number, hasTarget: boolean): RuleStatus {
  const known = STATUSES.find((candidate) => candidate === status);
  if (!known) throw new UserError("invalid_status", `The status must be 301, 302, 307, 308 or 410, not ${status}.`);
  if (known === 410 && hasTarget)
    throw new UserError("invalid_target", "A 410 rule says that a page is gone, so it has no target.");
  if (known !== 410 && !hasTarget)
    throw new UserError("invalid_target", "A redirect needs a target. Use the status 410 for a page that is gone.");
  return known;
}

/** A rule as someone wrote it. */
export interface WrittenRule {
  source: string;
  target?: string | null;
  status?: number;
  ignoreCase?: boolean;
  dropsQuery?: boolean;
}

/** Gives the rule as it is stored, or throws a UserError that says what is wrong with it. */
export function checkRule(input: WrittenRule, site: SiteHosts): Rule {
  const source = checkSource(input.source, site.hosts);
  const typedTarget = input.target?.trim();
  const status = checkStatus(input.status ?? 301, Boolean(typedTarget));
  const { ignoreCase } = input;
  if (!typedTarget) return ruleOf({ source, target: null, status, ignoreCase });

  // On a site with no name yet, a source that is a full URL says which host is its own.
  const sourceHost = parseFullUrl(input.source.trim())?.host;
  const hosts = sourceHost ? [...site.hosts, sourceHost] : site.hosts;
  const parsed = parseSource(source);
  const wildcards = allWildcards(parsed);
  const copied = wildcards.find((name) => takesDigits(parsed, name) && typedTarget.includes(`{#${name.slice(1)}}`));
  if (copied)
    throw new UserError("invalid_target", `In the target ${quoted(typedTarget)}, write the digits as ${copied}.`);
  const target = checkTarget(typedTarget, wildcards, { hosts, targetHosts: site.targetHosts });
  // A source with a query passes none on as it is.
  const rule = ruleOf({ source, target, status, ignoreCase, dropsQuery: input.dropsQuery && !hasQuery(parsed) });
  if (!feedsItself(rule, hosts)) return rule;
  const problem = isPattern(source) ? "feeds itself" : "leads back to itself";
  const cause = ignoreCase && !feedsItself({ ...rule, ignoreCase: false }, hosts) ? ", since it ignores case" : "";
  throw new UserError("loop", `This would make a loop: ${source} → ${target} ${problem}${cause}.`);
}
