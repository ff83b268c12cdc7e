import { readFileSync } from "node:fs";
import { Command } from "commander";
import { databaseOutage } from "~/base/database-outage";
import { isUserError, messageOf } from "~/base/errors";
import { packageFile } from "~/base/package-file.server";
import { addBackupCommands } from "./backup";
import { warn } from "./command";
import { addExportCommands } from "./export";
import { addImportCommands } from "./import";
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
  addPagesCommands,
  addReportCommands,
  addSuggestCommands,
  addRulesCommands,
  addPublishCommands,
  addExportCommands,
  addSiteCommands,
  addTokenCommands,
  addUserCommands,
  addBackupCommands,
];

const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };
const program = new Command("pathmend").description("Find the page that each 404 meant, and redirect it.");
program.version(version).showHelpAfterError("Add --help to see the usage.");
for (const addCommands of COMMANDS) addCommands(program);

// `pathmend report | head` closes the pipe early, which is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  const isSystemError = error instanceof Error && "syscall" in error;
  const known = databaseOutage(error) ?? (isUserError(error) || isSystemError ? messageOf(error) : undefined);
  if (known) warn(`pathmend: ${known}`);
  else console.error(error);
  process.exitCode = 1;
}
