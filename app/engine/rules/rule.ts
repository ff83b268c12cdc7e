import { isPattern } from "~client/matcher";
import { parseSource } from "~client/source";
import type { Rule, RuleStatus } from "~client/table";
import { UserError } from "~/base/errors";
import { feedsItself } from "./feeds-itself";
import { checkSource } from "./source";
import { checkTarget, type SiteHosts } from "./target";
import { parseFullUrl } from "./url";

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

/** Gives the rule as it is stored, or throws a UserError that says what is wrong with it. */
export function checkRule(input: { source: string; target?: string | null; status?: number }, site: SiteHosts): Rule {
  const source = checkSource(input.source, site.hosts);
  const typedTarget = input.target?.trim();
  const status = checkStatus(input.status ?? 301, Boolean(typedTarget));
  if (!typedTarget) return { source, target: null, status };

  // On a site with no name yet, a source that is a full URL says which host is its own.
  const sourceHost = parseFullUrl(input.source.trim())?.host;
  const hosts = sourceHost ? [...site.hosts, sourceHost] : site.hosts;
  const target = checkTarget(typedTarget, parseSource(source).wildcards, { hosts, targetHosts: site.targetHosts });
  const rule = { source, target, status };
  if (!feedsItself(rule, hosts)) return rule;
  const problem = isPattern(source) ? "feeds itself" : "leads back to itself";
  throw new UserError("loop", `This would make a loop: ${source} → ${target} ${problem}.`);
}
