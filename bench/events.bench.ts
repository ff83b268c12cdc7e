// How fast one process stores the middleware's posts. With TEST_POSTGRES_URL it uses that database, which must be empty.
import { randomUUID } from "node:crypto";
import { BIN, listen, onSqlite, pathmend, scratchFolder } from "./support/processes";
import { checkTarget } from "./target";

const SECONDS = 15;
const SENDERS = 4;
const EVENTS_PER_POST = 500;
const DISTINCT_PATHS = 5000;

const env = {
  ...onSqlite(scratchFolder()),
  DATABASE_URL: process.env.TEST_POSTGRES_URL ?? "",
  PATHMEND_LOG_LEVEL: "warn",
};
const { token } = pathmend<{ token: string }>(env, "token", "create", "--scope", "ingest", "--site", "example.com");
const server = await listen([BIN, "serve", "--port", "0"], env);

let sent = 0;
const startedAt = performance.now();

async function send(): Promise<void> {
  while (performance.now() - startedAt < SECONDS * 1000) {
    const events = Array.from({ length: EVENTS_PER_POST }, () => {
      return { id: randomUUID(), url: `/old/page-${sent++ % DISTINCT_PATHS}`, referrer: "https://news.example/" };
    });
    const init = { method: "POST", headers: { authorization: `Bearer ${token}` }, body: JSON.stringify({ events }) };
    const response = await fetch(`${server.url}/api/sites/example.com/events`, init);
    const answer = await response.text();
    if (!response.ok) throw new Error(`A post was answered with ${response.status}: ${answer}`);
  }
}

await Promise.all(Array.from({ length: SENDERS }, send));
const rate = (1000 * sent) / (performance.now() - startedAt);
await server.stop();
const stored = pathmend<{ hits: number }[]>(env, "report", "--all").reduce((sum, { hits }) => sum + hits, 0);
console.log(`${rate.toFixed(0)} events a second on ${env.DATABASE_URL ? "PostgreSQL" : "SQLite"}`);
checkTarget(`all events are counted: ${sent} sent, ${stored} stored`, stored === sent);
