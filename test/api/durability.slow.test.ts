import { once } from "node:events";
import { expect, test } from "vitest";
import { createToken } from "~/steps/access/tokens.server";
import { setUp } from "../support/setup";

const SENDERS = 3;
const BATCH = 500;
/** How far into the next batch each kill falls, as a share of the time that the last one took. */
const KILL_AT = [0, 0.2, 0.4, 0.6, 0.8, 0.95];

test("kill -9 during batches loses none that was acknowledged, and leaves no half of one", async () => {
  const { db, site, pathmend } = await setUp();
  const headers = { Authorization: `Bearer ${await createToken(db, site.id, "edit")}` };
  const send = (url: string, n: number) => {
    const rules = Array.from({ length: BATCH }, (_, i) => ({ source: `/${n}/${i}`, target: "/new" }));
    const sent = fetch(`${url}/api/sites/example.com/rules`, {
      method: "POST",
      headers,
      body: JSON.stringify({ rules }),
    });
    return sent.then(({ status }) => status).catch(() => "no answer");
  };
  async function storedByBatch() {
    const sizes = new Map();
    for (const { source } of await db.read.rule.findMany({ select: { source: true } })) {
      const n = Number(source.split("/")[1]);
      sizes.set(n, (sizes.get(n) ?? 0) + 1);
    }
    return sizes;
  }

  const [acknowledged, cutOff] = [[], []];
  let sent = 0;
  for (const share of KILL_AT) {
    const { url, child } = await pathmend.serve();
    const exited = once(child, "exit");
    const answeredAt = [];
    async function sendUntilKilled() {
      for (let n = sent++; ; n = sent++) {
        const status = await send(url, n);
        if (status === "no answer") return cutOff.push(n);
        expect(status).toBe(200);
        acknowledged.push(n);
        if (answeredAt.push(Date.now()) === 3)
          setTimeout(() => child.kill("SIGKILL"), share * (answeredAt[2] - answeredAt[1]));
      }
    }
    await Promise.all([exited, ...Array.from({ length: SENDERS }, sendUntilKilled)]);

    const stored = await storedByBatch();
    expect([...stored.keys()]).toEqual(expect.arrayContaining(acknowledged));
    expect(new Set(stored.values())).toEqual(new Set([BATCH]));
    expect(await db.read.historyEntry.count()).toBe(stored.size);
  }

  const { url } = await pathmend.serve();
  for (const n of cutOff) expect(await send(url, n)).toBe(200);
  expect([await db.read.rule.count(), await db.read.historyEntry.count()]).toEqual([sent * BATCH, sent]);
});
