import { basename } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { isUserError, UserError } from "~/base/errors";
import { counted } from "~/base/words";
import { describeRule } from "~/steps/rules/stored-rule";
import {
  addCommand,
  CLI_ACTOR,
  type CommonOptions,
  ENCODING_OPTION,
  printResult,
  warn,
  withSite,
  withSiteOrBlank,
} from "./command";

interface AddOptions extends CommonOptions {
  status?: number;
  note?: string;
  confirm?: boolean;
}

interface ImportOptions extends CommonOptions {
  dryRun?: boolean;
  confirm?: boolean;
  encoding?: string;
  columns?: { source: string; target: string; status?: string };
}

function parseStatus(text: string): number {
  if (!/^\d{3}$/.test(text)) throw new InvalidArgumentError("Give 301, 302, 307, 308 or 410.");
  return Number(text);
}

function parseColumns(text: string): ImportOptions["columns"] {
  const [source, target, status] = text.split(",").map((name) => name.trim());
  if (!source || !target)
    throw new InvalidArgumentError('Name the source and target columns, such as "Old URL,New URL".');
  return { source, target, status };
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

const importFile = (name: string, options: ImportOptions): Promise<void> =>
  (options.dryRun ? withSiteOrBlank : withSite)({ ...options, create: true }, async (db, site) => {
    const { readNamedFile } = await import("~/formats/files/named-file.server");
    const { readRuleFile } = await import("~/formats/redirects/read-rules.server");
    const { importRules } = await import("~/steps/rules/import-rules.server");
    const { refuseKinds } = await import("~/formats/files/expect-kind");
    const bytes = await readNamedFile(name, options.encoding);
    refuseKinds(name, bytes, ["sitemap"]);
    const file = readRuleFile(bytes, { columns: options.columns });
    const { rules, unchanged, rejected } = await importRules(
      { db, site, actor: CLI_ACTOR },
      { ...file, name: basename(name) },
      { dryRun: options.dryRun, confirmsLive: options.confirm },
    );
    printResult(options, { added: rules.length, unchanged, rejected, format: file.format }, () =>
      [
        ...(options.dryRun ? rules.map(describeRule) : []),
        ...rejected.map(({ line, reason }) => `Line ${line} not taken: ${reason}`),
        `Read as ${file.format}. ${options.dryRun ? "Would add" : "Added"} ${counted(rules.length, "rule")}; ${unchanged} already there, ${rejected.length} not taken.`,
      ].join("\n"),
    );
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
  addCommand(rules, "import <file>", "Import existing redirects; - is standard input")
    .option("--dry-run", "show what would be added, and add nothing")
    .option("--columns <source,target[,status]>", "the columns of a CSV, by name or number", parseColumns)
    .option("--confirm", "allow sources that are live pages")
    .option(...ENCODING_OPTION)
    .action(importFile);
  addCommand(rules, "list", "List the rules").option("--all", "with the disabled ones").action(list);
}
