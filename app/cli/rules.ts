import { type Command, InvalidArgumentError } from "commander";
import { isUserError, UserError } from "~/base/errors";
import { describeRule } from "~/steps/rules/stored-rule";
import { addCommand, CLI_ACTOR, type CommonOptions, printResult, warn, withSite } from "./command";
import { addRulesImportCommand } from "./rules-import";

interface AddOptions extends CommonOptions {
  status?: number;
  note?: string;
  confirm?: boolean;
}

function parseStatus(text: string): number {
  if (!/^\d{3}$/.test(text)) throw new InvalidArgumentError("Give 301, 302, 307, 308 or 410.");
  return Number(text);
}

const add = (source: string, target: string | undefined, options: AddOptions): Promise<void> =>
  withSite({ ...options, create: true }, async (db, site) => {
    const { addRule } = await import("~/steps/rules/edit.server");
    const { checkForSite } = await import("~/steps/rules/check-for-site");
    const input = { source, target, status: options.status, note: options.note };
    try {
      const { summary } = await addRule({ db, site, actor: CLI_ACTOR }, input, {
        confirmsLive: options.confirm,
        replaces: true,
      });
      if (options.json && summary.startsWith("Replaced")) warn(summary);
      printResult(options, checkForSite(site, input), () => `${summary}. Run "pathmend publish" to put it to work.`);
    } catch (error) {
      if (!isUserError(error) || error.code !== "source_is_live") throw error;
      throw new UserError(error.code, `${error.message} Add --confirm if you mean that.`);
    }
  });

const list = (options: CommonOptions & { all?: boolean }): Promise<void> =>
  withSite(options, async (db, site) => {
    const { loadRules } = await import("~/steps/rules/store.server");
    const rules = (await loadRules(db.read, site.id)).filter((rule) => rule.isEnabled || options.all);
    const shown = rules.map(({ source, target, status, isEnabled }) => ({
      source,
      target,
      status,
      ...(options.all && { isEnabled }),
    }));
    const lines = rules.map((rule) => describeRule(rule) + (rule.isEnabled ? "" : " [disabled]"));
    printResult(options, shown, () => lines.join("\n") || "There are no rules yet.");
  });

export function addRulesCommands(program: Command): void {
  const rules = program.command("rules").description("Add, import and list redirect rules");
  addCommand(rules, "add <source> [target]", "Approve a rule, in place of any with the same source")
    .option("--status <code>", "301 (the default), 302, 307, 308, or 410 with no target", parseStatus)
    .option("--note <text>", "why the rule exists")
    .option("--confirm", "allow a source that is a live page")
    .action(add);
  addRulesImportCommand(rules);
  addCommand(rules, "list", "List the rules").option("--all", "with the disabled ones").action(list);
}
