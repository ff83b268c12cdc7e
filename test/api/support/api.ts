import { onTestFinished } from "vitest";
import { startServer } from "~/server/start.server";
import { createToken } from "~/steps/access/tokens.server";
import { publish } from "~/steps/publish/publish.server";
import { addRule } from "~/steps/rules/edit.server";
import { setUpSite } from "../../support/traffic";

/** A site and a server in this process. `call` sends JSON with an admin token, unless the headers name another. */
export async function setUpApi(options = {}) {
  const made = await setUpSite({ ...options, variables: { PATHMEND_LOG_LEVEL: "silent", ...options.variables } });
  const { db, env, site, editing } = made;
  const server = await startServer(db, env, { port: 0, host: "127.0.0.1" });
  let stopping;
  const stop = () => (stopping ??= server.stop());
  onTestFinished(stop);
  const tokenFor = (scope, name?) => createToken(db, site.id, scope, name);
  const authorization = `Bearer ${await tokenFor("admin", "cms")}`;

  async function call(method: string, route: string, body?, headers = {}) {
    const response = await fetch(`${server.url}/api/sites/${site.host}/${route}`, {
      method,
      redirect: "manual",
      headers: { authorization, ...headers },
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    const text = await response.text();
    const isJson = text && response.headers.get("content-type")?.startsWith("application/json");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  async function publishRules(rows) {
    for (const [source, target, status] of rows) await addRule(await editing(), { source, target, status });
    await publish(await editing());
  }

  /** What a site's servers have reported: hits by missing path, and by rule. */
  async function counts() {
    const total = (days) => days.reduce((sum, day) => sum + day.middleware, 0);
    const misses = await db.read.miss.findMany({ include: { days: true } });
    const rules = {};
    for (const day of await db.read.ruleDay.findMany()) rules[day.source] = (rules[day.source] ?? 0) + day.middleware;
    return { misses: Object.fromEntries(misses.map(({ path, days }) => [path, total(days)])), rules };
  }

  return { ...made, url: server.url, stop, tokenFor, call, publishRules, counts };
}
