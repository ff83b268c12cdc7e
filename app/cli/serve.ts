import type { Command } from "commander";
import { addCommand, type CommonOptions, withSite } from "./command";

export function addServeCommands(program: Command): void {
  addCommand(program, "serve", "Run the dashboard")
    .option("--port <number>", "the port to listen on", "4040")
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .action((options: CommonOptions & { port: string; host: string }) =>
      withSite({ ...options, create: true }, async (db, _site, env) => {
        const { startServer } = await import("~/server/start.server");
        const server = await startServer(db, env, { port: Number(options.port), host: options.host });
        console.log(`Pathmend is running at ${server.url}`);
        await new Promise((stop) => process.once("SIGTERM", stop).once("SIGINT", stop));
        await server.stop();
      }),
    );
}
