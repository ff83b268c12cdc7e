import { type Command, InvalidArgumentError } from "commander";
import { ruleOf } from "~client/table";
import { isUserError, UserError } from "~/base/errors";
import { describeRule, scheduleWarning, type TimedRule } from "~/steps/rules/stored-rule";
import { addCommand, CLI_ACTOR, type CommonOptions, printResult, warn, withSite } from "./command";
import { addRulesImportCommand } from "./rules-import";

interface AddOptions extends CommonOptions {
  status?: number;
  note?: string;
  confirm?: boolean;
  ignoreCase?: boolean;
  dropQuery?: boolean;
  allowHost?: string[];
  from?: string;
  until?: string;
}

const FLAG_HINTS: Record<string, string> = {
  source_is_live: "Add --confirm if you mean that.",
  host_not_allowed: "--allow-host HOST does that.",
};

function parseStatus(text: string): number {
  if (!/^\d{3}$/.test(text)) throw new InvalidArgumentError("Give 301, 302, 307, 308 or 410.");
  return Number(text);
}

const asShown = (rule: TimedRule) => ({
  ...ruleOf(rule),
  ...(rule.from && { from: new Date(rule.from).toISOString() }),
  ...(rule.until && { until: new Date(rule.until).toISOString() }),
});

const add = (source: string, target: string | undefined, options: AddOptions): Promise<void> =>
  withSite({ ...options, create: true }, async (db, site) => {
    const { addRule } = await import("~/steps/rules/edit.server");
    const { checkForSite } = await import("~/steps/rules/check-for-site");
    const { withTargetHosts } = await import("~/steps/rules/target-hosts.server");
    const { status, note, ignoreCase, from, until, allowHost: allowHosts = [] } = options;
    const input = { source, target, status, note, ignoreCase, from, until, dropsQuery: options.dropQuery };
    try {
      const { summary } = await addRule({ db, site, actor: CLI_ACTOR }, input, {
        confirmsLive: options.confirm,
        allowHosts,
        replaces: true,
      });
      if (options.json && summary.startsWith("Replaced")) warn(summary);
      const rule = checkForSite(withTargetHosts(site, allowHosts), input);
      const { unknownTargetWarning } = await import("~/steps/audit/dead-targets.server");
      const warnings = [
        scheduleWarning(rule, site.settings.cacheSeconds),
        await unknownTargetWarning(db, site, rule.target),
      ];
      for (const warning of warnings) if (warning) warn(`warning: ${warning}`);
      printResult(options, asShown(rule), () => `${summary}. Run "pathmend publish" to put it to work.`);
    } catch (error) {
      if (!isUserError(error) || !(error.code in FLAG_HINTS)) throw error;
      throw new UserError(error.code, `${error.message} ${FLAG_HINTS[error.code]}`);
    }
  });

const list = (options: CommonOptions & { all?: boolean }): Promise<void> =>
  withSite(options, async (db, site) => {
    const { loadRules } = await import("~/steps/rules/store.server");
    const rules = (await loadRules(db.read, site.id)).filter((rule) => rule.isEnabled || options.all);
    const shown = rules.map((rule) => ({ ...asShown(rule), ...(options.all && { isEnabled: rule.isEnabled }) }));
    const lines = rules.map((rule) => describeRule(rule) + (rule.isEnabled ? "" : " [disabled]"));
    printResult(options, shown, () => lines.join("\n") || "There are no rules yet.");
  });

export function addRulesCommands(program: Command): void {
  const rules = program.command("rules").description("Add, import and list redirect rules");
  addCommand(rules, "add <source> [target]", "Approve a rule, in place of any with the same source")
    .option("--status <code>", "301 (the default), 302, 307, 308, or 410 with no target", parseStatus)
    .option("--note <text>", "why the rule exists")
    .option("--ignore-case", "match the path in any letter case")
    .option("--drop-query", "do not pass the visitor's query on")
    .option("--allow-host <host>", "allow targets on this host; may be repeated", (host, all: string[] = []) => [
      ...all,
      host,
    ])
    .option("--from <time>", "when the rule starts, such as 2030-11-27 or 2030-11-27T09:00+01:00; UTC if no zone")
    .option("--until <time>", "when it ends")
    .option("--confirm", "allow a source that is a live page")
    .action(add);
  addRulesImportCommand(rules);
  addCommand(rules, "list", "List the rules").option("--all", "with the disabled ones").action(list);
}
