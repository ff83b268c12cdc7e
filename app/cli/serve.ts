import { createReadStream } from "node:fs";
import { type Command, InvalidArgumentError } from "commander";
import type { Db } from "~/base/db/db";
import type { Env } from "~/base/env.server";
import { checkFile } from "~/formats/files/named-file.server";
import { describeImport } from "~/steps/intake/describe-import";
import { addCommand, type CommonOptions, DEFAULT_PORT, printResult, warn, withDb } from "./command";

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("Give a number from 0 to 65535.");
  return Number(text);
}

async function importLogs(db: Db, env: Env, logs: string[], siteName: string | undefined): Promise<void> {
  const { destinationsFor } = await import("~/steps/intake/destinations.server");
  const { importStream } = await import("~/steps/intake/import.server");
  const destinations = await destinationsFor(db, siteName);
  for (const name of logs) {
    warn(
      `${name}: ${describeImport(await importStream(db, env, { stream: createReadStream(name), name, ...destinations }))}`,
    );
  }
}

function serve(logs: string[], options: CommonOptions & { port: number; host: string }): Promise<void> {
  for (const log of logs) checkFile(log);
  return withDb({ create: true }, async (db, env) => {
    await importLogs(db, env, logs, options.site);
    const { createSetupLink } = await import("~/steps/access/links.server");
    const { startServer } = await import("~/server/start.server");
    const setupPath = await createSetupLink(db);
    const server = await startServer(db, env, options);
    // Not `once`: under npm, Ctrl-C arrives twice, and the second must not cut the shutdown short.
    const signalled = new Promise((stop) => process.on("SIGTERM", stop).on("SIGINT", stop));

    const setupLink = setupPath && (env.PATHMEND_URL ?? server.url) + setupPath;
    const invitation = setupLink ? `\n\nOpen this one-time link to create the admin:\n  ${setupLink}\n` : "";
    printResult(options, { url: server.url, setupLink }, () => `Pathmend is running at ${server.url}${invitation}`);
    await signalled;
    await server.stop();
  });
}

export function addServeCommands(program: Command): void {
  addCommand(program, "serve [logs...]", "Import the logs, then run the dashboard")
    .option("--port <number>", "the port to listen on; 0 picks a free one", parsePort, DEFAULT_PORT)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .action(serve);
}
