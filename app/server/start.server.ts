import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { pino } from "pino";
import { Registry } from "prom-client";
import type { Db } from "~/db/db";
import { alertJobs } from "~/insights/alerts/jobs.server";
import { intakeJobs } from "~/intake/jobs.server";
import { pageJobs } from "~/pages/jobs.server";
import { Ranker } from "~/ranking/ranker.server";
import type { Env } from "~/runtime/env.server";
import type { Services } from "~/runtime/services";
import { createApp } from "./app.server";
import { startJobs } from "./jobs.server";

export interface RunningServer {
  url: string;
  services: Services;
  /** Finishes open requests and stores what is buffered. The database stays open. */
  stop(): Promise<void>;
}

export async function startServer(db: Db, env: Env, address: { port: number; host: string }): Promise<RunningServer> {
  const shutdownTasks: (() => Promise<void>)[] = [];
  const services: Services = {
    db,
    env,
    log: pino({ level: env.PATHMEND_LOG_LEVEL }, process.stderr),
    metrics: new Registry(),
    ranker: new Ranker(env),
    onShutdown: (task) => shutdownTasks.push(task),
  };
  const server = createApp(services).listen(address.port, address.host);
  await once(server, "listening");
  startJobs(services, [...intakeJobs, ...pageJobs, ...alertJobs]);
  return {
    url: `http://${address.host}:${(server.address() as AddressInfo).port}`,
    services,
    async stop() {
      await new Promise((closed) => server.close(closed));
      await Promise.all(shutdownTasks.map((task) => task()));
    },
  };
}
