import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { checkTarget } from "../target";
import { type Listening, quantile } from "./processes";

const CONNECTIONS = 32;
const ROUNDS = 5;
export const ROUND_SECONDS = 3;
/** When a round ends, wrk walks away from one request on each connection. */
export const MAX_UNANSWERED = CONNECTIONS * (ROUNDS + 1);

export const EMPTY_EXPRESS = `
  const app = require("express")().disable("x-powered-by");
  app.post("/api/sites/:site/beacon", (request, response) => response.status(204).end());
  app.get("/api/sites/:site/table.json", (request, response) => response.status(304).end());
  app.get("/api/sites/:site/fallback", (request, response) => response.status(404).end());
  const server = app.listen(0, "127.0.0.1", () => console.log("http://127.0.0.1:" + server.address().port));`;

export async function wrk(url: string, options: string[], { mayRefuse = false } = {}) {
  const { stdout } = await promisify(execFile)("wrk", [
    "-t1",
    `-c${CONNECTIONS}`,
    `-d${ROUND_SECONDS}s`,
    ...options,
    url,
  ]);
  if (!mayRefuse && /Non-2xx|Socket errors/.test(stdout)) throw new Error(`Requests failed:\n${stdout}`);
  const figure = (pattern: RegExp) => Number(pattern.exec(stdout)?.[1]);
  return { rate: figure(/Requests\/sec:\s*([\d.]+)/), answered: figure(/(\d+) requests in/) };
}

/** The first round only warms up. Gives the number of requests that Pathmend answered. */
export async function compare(
  name: string,
  servers: { ours: Listening; empty: Listening },
  path: string,
  options: string[],
  { percent = 70, mayRefuse = false } = {},
) {
  const rounds = [];
  for (let round = 0; round <= ROUNDS; round++) {
    rounds.push({
      empty: await wrk(servers.empty.url + path, options, { mayRefuse }),
      ours: await wrk(servers.ours.url + path, options, { mayRefuse }),
    });
  }
  const timed = rounds.slice(1);
  const [empty = 0, ours = 0] = (["empty", "ours"] as const).map((side) =>
    quantile(
      timed.map((round) => round[side].rate),
      0.5,
    ),
  );
  console.log(`${name}: ${ours.toFixed(0)} a second; empty Express ${empty.toFixed(0)} (median of ${ROUNDS})`);
  checkTarget(
    `${name} at ${percent}% or more of an empty handler: ${((100 * ours) / empty).toFixed(0)}%`,
    ours >= (percent / 100) * empty,
  );
  return rounds.reduce((sum, round) => sum + round.ours.answered, 0);
}
