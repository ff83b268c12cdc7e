import { hostsOf } from "~/engine/paths/hosts";
import { checkRule, type WrittenRule } from "~/engine/rules/rule";
import { checkSchedule, type WrittenTime } from "~/engine/rules/schedule";
import type { Site } from "~/steps/sites/site";
import type { TimedRule } from "./stored-rule";

export interface RuleInput extends WrittenRule {
  from?: WrittenTime;
  until?: WrittenTime;
  note?: string;
  isEnabled?: boolean;
}

export const checkForSite = (site: Site, input: RuleInput): TimedRule => ({
  ...checkRule(input, { hosts: hostsOf(site), targetHosts: site.settings.targetHosts }),
  ...checkSchedule(input),
});
