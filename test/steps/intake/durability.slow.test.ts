import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { createToken } from "~/steps/access/tokens.server";
import { newInstance } from "../../support/instance";
import { line, lines, NOON, PATIENTLY, setUpIntake } from "../../support/intake";
import { newStorage, postgresUrl } from "../../support/storage";

const eventsPost = (n: number) => ({
  events: Array.from({ length: 10 }, (_, i) => ({ id: `${n}-${i}`, url: `/page-${i}` })),
});
const statusOf = (answer: Promise<Response>) =>
  answer.then(
    ({ status }) => status,
    () => "no answer",
  );
const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));

async function stop(child, signal: string) {
  child.kill(signal);
  return (await once(child, "exit"))[0];
}

/** Sends 40 posts, four at a time, and kills the server after the tenth answer. Gives those that were acknowledged. */
async function killAmidPosts({ post, child }) {
  const acknowledged: number[] = [];
  const sendEach = async (first: number) => {
    for (let n = first; n < 40; n += 4) {
      if ((await statusOf(post("events", eventsPost(n)))) === 200 && acknowledged.push(n) === 10) child.kill("SIGKILL");
    }
  };
  await Promise.all(times(4, sendEach));
  expect(acknowledged.length).toBeLessThan(40);
  return acknowledged;
}

async function expectNoneLost(acknowledged: number[], { post }) {
  for (let n = 0; n < 40; n++) {
    const { duplicates } = await (await post("events", eventsPost(n))).json();
    expect(acknowledged.includes(n) ? [10] : [0, 10]).toContain(duplicates);
  }
}

test("kill -9 loses no acknowledged event, and retries count once", async () => {
  const { serve, total } = await setUpIntake();
  await expectNoneLost(await killAmidPosts(await serve()), await serve());
  expect(await total("middleware")).toBe(400);
});

test("an import that is killed and run again ends with the right totals", async () => {
  const { pathmend, total } = await setUpIntake();
  const log = lines(30_000, (i) => line(`/page-${i % 7}`, { time: NOON + Math.floor(i / 100) * 10_000 }));
  const killed = pathmend.start(["import", "-"]);
  killed.stdin.on("error", () => {}).write(log.slice(0, log.length * 0.8));
  await expect.poll(total, { ...PATIENTLY, interval: 5 }).toBeGreaterThan(0);
  await stop(killed, "SIGKILL");
  const { misses, duplicates } = await pathmend.json("import", pathmend.file("access.log", log));
  expect([misses > 0, duplicates > 0, misses + duplicates, await total()]).toEqual([true, true, 30_000, 30_000]);
});

test("SIGTERM stores the buffered beacons, and kill -9 loses none that were flushed", async () => {
  const { serve, total } = await setUpIntake();
  const first = await serve();
  await Promise.all(times(50, (i) => first.post("beacon", { url: `/${i % 5}` })));
  expect(await stop(first.child, "SIGTERM")).toBe(0);
  expect(await total("beacon")).toBe(50);

  const second = await serve();
  await second.post("beacon", { url: "/a" });
  // Five seconds is the stated bound.
  await sleep(5000);
  await stop(second.child, "SIGKILL");
  expect(await total("beacon")).toBe(51);
});

async function expectOutageThenRecovery(post, total, outage: { begin(): Promise<unknown>; end(): Promise<unknown> }) {
  const beacon = () => statusOf(post("beacon", { url: "/a" }));
  expect(await statusOf(post("events", eventsPost(0)))).toBe(200);
  await outage.begin();
  const refused = Promise.all([post("events", eventsPost(1)), post("logs", line("/a"))]);
  let accepted = 0;
  await expect
    .poll(async () => (await beacon()) === 503 || void accepted++, { ...PATIENTLY, interval: 200 })
    .toBe(true);
  for (const answer of await refused) {
    expect([answer.status, (await answer.json()).error.code]).toEqual([503, "database_unavailable"]);
  }
  await outage.end();
  await expect.poll(beacon, PATIENTLY).toBe(204);
  expect([await statusOf(post("events", eventsPost(1))), await statusOf(post("logs", line("/a")))]).toEqual([200, 200]);
  await expect
    .poll(() => Promise.all(["beacon", "middleware", "log"].map(total)), PATIENTLY)
    .toEqual([accepted + 1, 20, 1]);
}

test("a locked SQLite gives 503, then recovers with every beacon that it had accepted", async () => {
  const { db, serve, total } = await setUpIntake({ storage: newStorage({ postgres: false }) });
  let unlock: () => void;
  const begin = () => new Promise((locked) => void db.write(() => new Promise((end) => locked((unlock = end)))));
  await expectOutageThenRecovery((await serve()).post, total, { begin, end: async () => unlock() });
});

describe.skipIf(!postgresUrl)("on PostgreSQL", () => {
  /** A relay to the test's database, which can be cut. */
  async function relayTo(databaseUrl: string) {
    const url = new URL(databaseUrl);
    const target = { host: url.hostname, port: Number(url.port || 5432) };
    const sockets = new Set();
    const relay = createServer((client) => {
      const server = connect(target);
      for (const socket of [client, server]) sockets.add(socket.on("error", () => {}));
      client.pipe(server).pipe(client);
    });
    await once(relay.listen(0, "127.0.0.1"), "listening");
    url.host = `127.0.0.1:${relay.address().port}`;
    const begin = async () => {
      relay.close();
      for (const socket of sockets) socket.destroy();
    };
    onTestFinished(begin);
    return { url: url.href, begin, end: () => once(relay.listen(Number(url.port), "127.0.0.1"), "listening") };
  }

  test("an unreachable database gives 503, then recovers with every beacon that it had accepted", async () => {
    const { db, env, site, total } = await setUpIntake();
    const relay = await relayTo(env.DATABASE_URL);
    const relayed = newInstance({ DATABASE_URL: relay.url }, newStorage({ postgres: false }));
    onTestFinished(relayed.remove);
    const { url } = await relayed.serve();
    const headers = { Authorization: `Bearer ${await createToken(db, site.id, "ingest")}` };
    const post = (route: string, body) =>
      fetch(`${url}/api/sites/example.com/${route}`, {
        method: "POST",
        headers,
        body: typeof body === "string" ? body : JSON.stringify(body),
      });
    await expectOutageThenRecovery(post, total, relay);
  });

  test("two processes count exactly, and killing one loses no acknowledged event", async () => {
    const { serve, total } = await setUpIntake();
    const servers = await Promise.all([serve(), serve()]);
    const log = lines(500, (i) => line(`/page-${i % 10}`));
    const load = ({ post }) => [
      ...times(100, (i) => post("beacon", { url: `/page-${i % 10}` })),
      ...times(10, (n) => post("events", eventsPost(100 + n))),
      post("logs", log),
    ];
    expect((await Promise.all(servers.flatMap(load))).filter(({ ok }) => !ok)).toEqual([]);
    await expect
      .poll(() => Promise.all(["beacon", "middleware", "log"].map(total)), PATIENTLY)
      .toEqual([200, 100, 500]);

    await expectNoneLost(await killAmidPosts(servers[0]), servers[1]);
    expect(await total("middleware")).toBe(500);
  });
});
