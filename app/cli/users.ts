import type { Command } from "commander";
import { addCommand, type CommonOptions, DEFAULT_PORT, printResult, withDb } from "./command";

export function addUserCommands(program: Command): void {
  const users = program.command("users").description("List users and reset passwords");

  addCommand(users, "list", "List the users").action((options: CommonOptions) =>
    withDb({}, async (db) => {
      const all = await db.read.user.findMany({ select: { email: true, isOwner: true }, orderBy: { id: "asc" } });
      const lines = all.map(({ email, isOwner }) => (isOwner ? `${email} (owner)` : email));
      printResult(
        options,
        all,
        () => lines.join("\n") || 'There is no user yet. "pathmend serve" prints the link that makes the first.',
      );
    }),
  );

  addCommand(users, "reset-password <email>", "Print a one-time link that sets a new password").action(
    (email: string, options: CommonOptions) =>
      withDb({}, async (db, env) => {
        const { createResetLink } = await import("~/steps/access/links.server");
        const link = (env.PATHMEND_URL ?? `http://127.0.0.1:${DEFAULT_PORT}`) + (await createResetLink(db, email));
        printResult(
          options,
          { link },
          () => `Open this within a day to set a new password. It also ends that user's sessions.\n${link}`,
        );
      }),
  );
}
