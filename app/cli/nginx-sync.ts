import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InvalidArgumentError, Option, type Command } from "commander";
import type { Table } from "~client/table";
import { messageOf, UserError } from "~/base/errors";
import { counted } from "~/base/words";
import { addCommand, printResult, warn, withSite, type CommonOptions } from "./command";

const DEFAULT_SECONDS = 30;
const MAX_SECONDS = 86_400;

interface SyncOptions extends CommonOptions {
  server?: string;
  token?: string;
  every: number;
  once?: boolean;
  nginx: string;
  config?: string;
}

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (!(seconds >= 0.1 && seconds <= MAX_SECONDS))
    throw new InvalidArgumentError(`Give seconds, from 0.1 to ${MAX_SECONDS}.`);
  return seconds;
}

async function keepInSync(
  file: string,
  options: SyncOptions,
  host: string,
  readTable: (installed: number) => Promise<Table>,
): Promise<void> {
  const [{ exportTable }, { checkInUse, installExport, installedVersion }] = await Promise.all([
    import("~/formats/exports"),
    import("~/steps/publish/nginx-sync.server"),
  ]);
  const setUp = { file: resolve(file), nginx: options.nginx, config: options.config && resolve(options.config) };
  let synced: Table | undefined;

  async function sync(): Promise<void> {
    const installed = installedVersion(setUp.file);
    const table = await readTable(installed);
    if (table === synced && table.version === installed) return;
    if (table.version === 0 && installed > 0) {
      throw new UserError(
        "not_published",
        `Pathmend has published no table for ${host}, so version ${installed} stays in use.`,
      );
    }
    const { body, warnings } = exportTable("nginx", table, { host });
    const isChanged = await installExport(setUp, String(body));
    await checkInUse(setUp, String(body), [...new Set(table.rules.map(({ status }) => status))]);
    synced = table;
    for (const { code, message } of warnings) warn(`warning: ${code}: ${message}`);
    const result = { version: table.version, rules: table.rules.length, changed: isChanged };
    printResult(
      options,
      result,
      () =>
        `nginx ${isChanged ? "now has" : "already has"} version ${result.version}, with ${counted(result.rules, "rule")}.`,
    );
  }

  if (options.once) return sync();
  for (let lastProblem = ""; ; await sleep(options.every * 1000)) {
    const problem = await sync().then(() => "", messageOf);
    if (problem && problem !== lastProblem) warn(`pathmend: ${problem}`);
    lastProblem = problem;
  }
}

async function run(file: string, options: SyncOptions): Promise<void> {
  if (!options.server) {
    const { currentTable } = await import("~/steps/publish/schedule.server");
    return withSite(options, (db, site) =>
      keepInSync(file, options, site.host, async () => (await currentTable(db, site)).table),
    );
  }
  if (!options.site) throw new UserError("site_needed", "With --server, name the site with --site.");
  const [{ remoteTable }, { parseHost }] = await Promise.all([
    import("~/steps/publish/nginx-sync-source.server"),
    import("~/engine/paths/hosts"),
  ]);
  const host = parseHost(options.site);
  return keepInSync(file, options, host, remoteTable(options.server, host, options.token));
}

export function addNginxSyncCommand(program: Command): void {
  addCommand(program, "nginx-sync <file>", "Keep an nginx export up to date: write it, test it, and reload nginx")
    .option("--server <url>", "poll this Pathmend, not the local database")
    .addOption(new Option("--token <token>", "a read token for --server").env("PATHMEND_TOKEN"))
    .option("--every <seconds>", "the time between polls", parseSeconds, DEFAULT_SECONDS)
    .option("--once", "sync once and exit, as from cron")
    .option("--nginx <program>", "the nginx program", "nginx")
    .option("--config <file>", "the main nginx config, if it is not the default one")
    .action(run);
}
