import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { publish } from "~/steps/publish/publish.server";
import { deliverWebhooks, setWebhook, webhookOf } from "~/steps/publish/webhook.server";
import { addRule } from "~/steps/rules/edit.server";
import { setUpSite } from "../../support/traffic";

const LOOPBACK = ["127.0.0.1"];

/** A site with a published rule still to be announced, and a receiver that answers with `statuses` and then 200. */
async function setUpHook(statuses = []) {
  const calls = [];
  const server = createServer(async (request, response) => {
    calls.push({ headers: request.headers, body: await text(request) });
    response.writeHead(statuses.shift() ?? 200).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const made = await setUpSite({ variables: { PATHMEND_ALLOW_PRIVATE: "127.0.0.1" } });
  await setWebhook(await made.editing(), `http://127.0.0.1:${server.address().port}/secret-path`);
  await addRule(await made.editing(), { source: "/a", target: "/b" });
  return { ...made, calls };
}

test("the publish command makes one signed call, and none when nothing changed", async () => {
  const { db, site, cli, calls } = await setUpHook();
  await cli.json("publish");
  await cli.json("publish");
  expect(calls).toHaveLength(1);
  const [{ headers, body }] = calls;
  expect(JSON.parse(body)).toMatchObject({
    type: "table.published",
    data: { site: "example.com", version: 1, rules: 1 },
  });
  const hook = await webhookOf(db.read, site.id);
  const key = Buffer.from(hook.secret.replace("whsec_", ""), "base64");
  const signed = `${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`;
  expect(headers["webhook-signature"]).toBe(`v1,${createHmac("sha256", key).update(signed).digest("base64")}`);
  expect(JSON.stringify([hook, await db.read.historyEntry.findMany()])).not.toContain("secret-path");
});

test("a failed call is made again later under the same id, until it is taken", async () => {
  const { db, site, editing, calls } = await setUpHook([503]);
  await publish(await editing());
  expect(await deliverWebhooks(db, LOOPBACK)).toEqual([expect.stringContaining("answered 503")]);
  await deliverWebhooks(db, LOOPBACK);
  expect(calls).toHaveLength(1);
  for (const minutes of [1, 600]) await deliverWebhooks(db, LOOPBACK, { now: Date.now() + minutes * 60_000 });
  expect(calls.map(({ headers }) => headers["webhook-id"])).toEqual([1, 2].map(() => `table_${site.id}_1`));
  expect(await webhookOf(db.read, site.id)).toMatchObject({ problem: null, deliveredAt: expect.any(Number) });
});

test("a private address that the operator has not allowed is never called, and is given up", async () => {
  const { db, site, editing, calls } = await setUpHook();
  await publish(await editing());
  for (let day = 0; day < 10; day++) await deliverWebhooks(db, [], { now: Date.now() + day * 86_400_000 });
  expect(calls).toEqual([]);
  const givenUp = { attempts: 7, nextAttemptAt: null, problem: expect.stringContaining("private address") };
  expect(await webhookOf(db.read, site.id)).toMatchObject(givenUp);
});
