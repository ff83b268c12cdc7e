import { type Command, Option } from "commander";
import { type Scope, SCOPES } from "~/steps/access/roles";
import { addCommand, type CommonOptions, printResult, withSite } from "./command";

export function addTokenCommands(program: Command): void {
  const tokens = program.command("token").description("Manage tokens for the HTTP API");
  addCommand(tokens, "create", "Create a token, which is shown once")
    .addOption(new Option("--scope <scope>", "what the token may do").choices(SCOPES).makeOptionMandatory())
    .option("--name <name>", "a name to know it by")
    .action((options: CommonOptions & { scope: Scope; name?: string }) =>
      withSite({ ...options, create: true }, async (db, site) => {
        const { createToken } = await import("~/steps/access/tokens.server");
        printResult(
          options,
          { token: await createToken(db, site.id, options.scope, options.name) },
          ({ token }) => token,
        );
      }),
    );
}
