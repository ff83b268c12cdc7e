import type { Rule } from "~client/table";
import { hostsOf } from "~/engine/paths/hosts";
import { checkRule } from "~/engine/rules/rule";
import type { Site } from "~/steps/sites/site";

export interface RuleInput {
  source: string;
  target?: string | null;
  status?: number;
  note?: string;
  isEnabled?: boolean;
}

export const checkForSite = (site: Site, { source, target, status }: RuleInput): Rule =>
  checkRule({ source, target, status }, { hosts: hostsOf(site), targetHosts: site.settings.targetHosts });
