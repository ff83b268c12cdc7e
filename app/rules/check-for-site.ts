import type { Rule } from "~client/table";
import { hostsOf, type Site } from "~/sites/site";
import { checkRule } from "./checks/rule";

export interface RuleInput {
  source: string;
  target?: string | null;
  status?: number;
  note?: string;
  isEnabled?: boolean;
}

export const checkForSite = (site: Site, { source, target, status }: RuleInput): Rule =>
  checkRule({ source, target, status }, { hosts: hostsOf(site), targetHosts: site.settings.targetHosts });
