import type { Command } from "commander";
import { UserError } from "~/base/errors";
import { counted } from "~/base/words";
import { CLI_ACTOR, type CommonOptions, printResult, withDb, withSite } from "./command";

const list = (options: CommonOptions): Promise<void> =>
  withDb({}, async (db) => {
    const { realSites } = await import("~/steps/sites/sites.server");
    const sites = (await realSites(db.read)).map(({ host, aliases }) => ({ host, aliases }));
    const lines = sites.map(({ host, aliases }) => (aliases.length ? `${host} (also ${aliases.join(", ")})` : host));
    printResult(options, sites, () => lines.join("\n") || 'There is no site yet. "pathmend import LOG" makes one.');
  });

const rename = (from: string, to: string, options: CommonOptions): Promise<void> =>
  withSite({ site: from }, async (db, site) => {
    const { setHosts } = await import("~/steps/sites/update.server");
    // Resolvers and snippets still ask by the old name.
    const host = await setHosts(db, site, CLI_ACTOR, [to, site.host, ...site.aliases]);
    printResult(options, { host }, () => `${site.host} is now ${host}, and still answers to its old name.`);
  });

const remove = (name: string, options: CommonOptions & { confirm?: boolean }): Promise<void> =>
  withSite({ site: name }, async (db, site) => {
    const where = { siteId: site.id };
    const [rules, misses] = [await db.read.rule.count({ where }), await db.read.miss.count({ where })];
    const held = `${counted(rules, "rule")} and ${counted(misses, "missing path")}`;
    if (rules + misses > 0 && !options.confirm)
      throw new UserError("not_empty", `${site.host} has ${held}. Add --confirm to delete them for good.`);
    await (await import("~/steps/sites/update.server")).deleteSite(db, site);
    printResult(options, { removed: site.host }, () => `Removed ${site.host}, with ${held}.`);
  });

export function addSiteCommands(program: Command): void {
  const sites = program.command("sites").description("List, rename and remove sites");
  const command = (usage: string, description: string): Command =>
    sites.command(usage).description(description).option("--json", "print the result as JSON");
  command("list", "List the sites").action(list);
  command("rename <host> <new-host>", "Give a site another name").action(rename);
  command("remove <host>", "Delete a site and all its data")
    .option("--confirm", "delete a site that has rules or misses")
    .action(remove);
}
