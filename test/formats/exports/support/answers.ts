import { Agent, request } from "node:http";
import { onTestFinished } from "vitest";
import { sourceKey } from "~client/matcher";
import { flattenChains } from "~/engine/rules/flatten";
import { findLoops } from "~/engine/rules/loops";
import { checkRule } from "~/engine/rules/rule";

export const HOST = "example.com";
export const SITE = { hosts: [HOST], targetHosts: ["other.example"] };

/** Rules from `[source, target, status, flags]`, checked as the product checks them. */
export const rulesOf = (rows) =>
  rows.map(([source, target, status, flags]) => checkRule({ source, target, status, ...flags }, SITE));

/** Those of the rows that the product takes. */
export function acceptedRules(rows) {
  const bySource = new Map();
  for (const row of rows) {
    try {
      const [rule] = rulesOf([row]);
      bySource.set(sourceKey(rule.source), rule);
    } catch (error) {
      if (error.name !== "UserError") throw error;
    }
  }
  const loops = findLoops([], [...bySource.values()], SITE.hosts);
  return [...bySource.values()].filter((rule) => !loops.has(rule));
}

export const tableOf = (rules) => ({ format: 1 as const, version: 7, rules: flattenChains(rules, SITE.hosts) });

/** Servers add their own origin, and differ in the case of escapes and in whether `$`, `|` or `å` is escaped. */
const canonical = (location) =>
  location
    .replace(/^http:\/\/example\.com(:\d+)?/, "")
    .replace(/%[\da-f]{2}/gi, (escape) => escape.toUpperCase())
    .replace(/[^!-~]+|[$|^{}"<>`[\]]/g, encodeURIComponent);

/** An answer as one line, such as "301 /new". */
export const answerLine = (match) =>
  match?.location ? `${match.status} ${canonical(match.location)}` : String(match?.status ?? 404);

/** Sends a path exactly as it is written. A page of the server's own counts as no rule. */
export function askerOf(port, host = HOST) {
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  return (url) =>
    new Promise<string>((resolve, reject) => {
      const path = Buffer.from(url).toString("latin1");
      request({ host: "127.0.0.1", port, path, agent, headers: { host } }, (response) => {
        const location = Buffer.from(response.headers.location ?? "", "latin1").toString();
        const status = response.statusCode === 200 ? 404 : response.statusCode;
        response.resume().on("end", () => resolve(answerLine({ status, location })));
      })
        .on("error", reject)
        .end();
    });
}

/** The requests whose answer is not the expected one. */
export async function differences(ask, cases) {
  const found = [];
  for (const [url, expected] of cases) {
    const answer = await ask(url);
    if (answer !== expected) found.push({ url, expected, answer });
  }
  return found;
}
