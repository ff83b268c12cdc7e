import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Command } from "commander";
import { describePlace, sqliteFile } from "~/base/db/open.server";
import { UserError } from "~/base/errors";
import { counted } from "~/base/words";
import { addCommand, type CommonOptions, printResult, withDb } from "./command";

type RestoreOptions = CommonOptions & { replace?: boolean };

const REPLACE_OPTION = ["--replace", "delete the data that the database holds now"] as const;

function refuseSite({ site }: CommonOptions): void {
  if (site) throw new UserError("invalid_input", "This command covers every site at once. Leave out --site.");
}

const backUpTo = (name: string, options: CommonOptions): Promise<void> =>
  withDb({}, async (db, env) => {
    refuseSite(options);
    const [file, live] = [resolve(name), sqliteFile(env.PATHMEND_DATA)];
    if (file === live) throw new UserError("invalid_input", "That is the live database. Name another file.");
    if (!existsSync(dirname(file))) throw new UserError("invalid_input", `The folder ${dirname(file)} does not exist.`);
    const { backUp, holdsData } = await import("~/base/db/backup/backup.server");
    if (existsSync(file) && !(await holdsData(db.read))) {
      throw new UserError(
        "no_data",
        `There is nothing in ${describePlace(env)}, so ${file} is kept as it is. Check PATHMEND_DATA and DATABASE_URL.`,
      );
    }
    await backUp(db, live, file);
    printResult(
      options,
      { file, bytes: statSync(file).size },
      ({ bytes }) => `Wrote ${counted(bytes, "byte")} to ${file}.`,
    );
  });

/** With no file, the source is the SQLite data, and the destination must be PostgreSQL. */
async function restoreFrom(name: string | undefined, options: RestoreOptions): Promise<void> {
  refuseSite(options);
  const env = (await import("~/base/env.server")).readEnv();
  if (!name && !env.DATABASE_URL)
    throw new UserError("invalid_input", "Set DATABASE_URL to the PostgreSQL database to move to.");
  const file = name ?? sqliteFile(env.PATHMEND_DATA);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new UserError("unreadable_file", `There is no file ${file}.`);
  const { restore } = await import("~/base/db/backup/backup.server");
  const rows = await withDb({ create: true }, (db) =>
    restore(db, file, { replaces: options.replace ?? false, isLive: name === undefined }),
  );
  printResult(options, { rows }, () => `Copied ${counted(rows, "row")} from ${file}, which is left as it was.`);
}

export function addBackupCommands(program: Command): void {
  addCommand(program, "backup <file>", "Write all the data to one file; safe while running").action(backUpTo);
  addCommand(program, "restore <file>", "Put a backup in place of all the data; safe while running")
    .option(...REPLACE_OPTION)
    .action(restoreFrom);
  addCommand(program, "move-to-postgres", "Copy the SQLite data into the PostgreSQL at DATABASE_URL")
    .option(...REPLACE_OPTION)
    .action((options: RestoreOptions) => restoreFrom(undefined, options));
}
