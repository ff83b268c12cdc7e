import { basename } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { counted } from "~/base/words";
import { describeRule } from "~/steps/rules/stored-rule";
import {
  addCommand,
  CLI_ACTOR,
  type CommonOptions,
  ENCODING_OPTION,
  printResult,
  withSite,
  withSiteOrBlank,
} from "./command";

interface ImportOptions extends CommonOptions {
  dryRun?: boolean;
  confirm?: boolean;
  encoding?: string;
  columns?: { source: string; target: string; status?: string };
}

function parseColumns(text: string): ImportOptions["columns"] {
  const [source, target, status] = text.split(",").map((name) => name.trim());
  if (!source || !target)
    throw new InvalidArgumentError('Name the source and target columns, such as "Old URL,New URL".');
  return { source, target, status };
}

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

export function addRulesImportCommand(rules: Command): void {
  addCommand(rules, "import <file>", "Import existing redirects; - is standard input")
    .option("--dry-run", "show what would be added, and add nothing")
    .option("--columns <source,target[,status]>", "the columns of a CSV, by name or number", parseColumns)
    .option("--confirm", "allow sources that are live pages")
    .option(...ENCODING_OPTION)
    .action(importFile);
}
