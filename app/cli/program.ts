import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packageFile } from "~/base/package-file.server";
import { addAuditCommands } from "./audit";
import { addBackupCommands } from "./backup";
import { addCrawlCommands } from "./crawl";
import { addExportCommands } from "./export";
import { addImportCommands } from "./import";
import { addMigrationCommands } from "./migration";
import { addPagesCommands } from "./pages";
import { addPublishCommands } from "./publish";
import { addReportCommands } from "./report";
import { addRulesCommands } from "./rules";
import { addServeCommands } from "./serve";
import { addSiteCommands } from "./sites";
import { addSuggestCommands } from "./suggest";
import { addTokenCommands } from "./token";
import { addUserCommands } from "./users";

const COMMANDS = [
  addServeCommands,
  addImportCommands,
  addCrawlCommands,
  addPagesCommands,
  addReportCommands,
  addSuggestCommands,
  addMigrationCommands,
  addRulesCommands,
  addPublishCommands,
  addExportCommands,
  addAuditCommands,
  addSiteCommands,
  addTokenCommands,
  addUserCommands,
  addBackupCommands,
];

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };
  const program = new Command("pathmend").description("Find the page that each 404 meant, and redirect it.");
  program.version(version).showHelpAfterError("Add --help to see the usage.");
  for (const addCommands of COMMANDS) addCommands(program);
  return program;
}
