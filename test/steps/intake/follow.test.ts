import { once } from "node:events";
import { appendFileSync, copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { followLog } from "~/steps/intake/follow/follow.server";
import { markOf, saveState } from "~/steps/intake/follow/state.server";
import { line, NOON, PATIENTLY, setUpIntake } from "../../support/intake";

async function setUpFollow(content: string) {
  const context = await setUpIntake();
  const path = context.pathmend.file("access.log", content);
  const warnings: string[] = [];

  function start() {
    const stopping = new AbortController();
    const following = followLog({
      path,
      stateFile: join(context.pathmend.folder, "follow/state.json"),
      send: (part, earlierHosts, bookmark) => context.load(part, { isPart: true, earlierHosts, bookmark }),
      signal: stopping.signal,
      onPart: () => {},
      warn: (message) => warnings.push(message),
      pollMs: 20,
    });
    const stop = () => (stopping.abort(), following);
    onTestFinished(stop);
    return stop;
  }

  const expectHits = (hits: object) => expect.poll(() => context.hits(), PATIENTLY).toEqual(hits);
  return { ...context, path, warnings, start, expectHits, append: (text: string) => appendFileSync(path, text) };
}

test("identical lines all count as they come, and a half-written one waits for its end", async () => {
  const { db, path, start, append, expectHits, load } = await setUpFollow(line("/a") + line("/half").slice(0, -20));
  start();
  await expectHits({ "/a": 1 });
  append(line("/half").slice(-20) + line("/a"));
  await expectHits({ "/a": 2, "/half": 1 });
  expect(await db.read.importRun.count()).toBe(1);
  expect(await load(readFileSync(path))).toMatchObject({ misses: 0, duplicates: 3 });
});

test("a renamed log is read to its end, also after the new one has begun", async () => {
  const { path, start, append, expectHits } = await setUpFollow(line("/a"));
  start();
  await expectHits({ "/a": 1 });
  append(line("/before"));
  renameSync(path, `${path}.1`);
  writeFileSync(path, line("/a"));
  await expectHits({ "/a": 2, "/before": 1 });
  appendFileSync(`${path}.1`, line("/late"));
  await expectHits({ "/a": 2, "/before": 1, "/late": 1 });
});

test("after copytruncate the rest comes from the copy, even if the log has grown past its old size", async () => {
  const { path, start, append, expectHits } = await setUpFollow(line("/a"));
  start();
  await expectHits({ "/a": 1 });
  append(line("/only-in-copy"));
  copyFileSync(path, `${path}.1`);
  writeFileSync(path, line("/new").repeat(3));
  await expectHits({ "/a": 1, "/only-in-copy": 1, "/new": 3 });
});

test("a restart goes on where it stopped, through rotations that it missed", async () => {
  const { path, start, append, expectHits, warnings, pathmend } = await setUpFollow(line("/a"));
  let stop = start();
  await expectHits({ "/a": 1 });
  await stop();
  append(line("/a"));
  stop = start();
  await expectHits({ "/a": 2 });
  await stop();
  expect(readFileSync(join(pathmend.folder, "follow/state.json"), "utf8")).not.toContain("203.0.113.9");

  append(line("/b"));
  renameSync(path, `${path}.2`);
  await new Promise((later) => setTimeout(later, 20));
  writeFileSync(`${path}.1`, line("/c"));
  writeFileSync(path, line("/d"));
  stop = start();
  await expectHits({ "/a": 2, "/b": 1, "/c": 1, "/d": 1 });
  await stop();
  expect(warnings).toEqual([]);

  writeFileSync(path, line("/e"));
  start();
  await expectHits({ "/a": 2, "/b": 1, "/c": 1, "/d": 1, "/e": 1 });
  expect(warnings).toEqual([expect.stringMatching(/rotated since the last run/)]);
});

test("after a restore, a running follower reads on from where the backup stood, also across a rotation", async () => {
  const { db, path, start, append, expectHits, warnings, pathmend, cli } = await setUpFollow(line("/a"));
  const backup = join(pathmend.folder, "backup.db");
  start();
  await expect
    .poll(() => db.read.bookmark.count({ where: { place: { not: { startsWith: "0-" } } } }), PATIENTLY)
    .toBe(1);
  await cli.json("backup", backup);
  append(line("/a") + line("/b"));
  await expectHits({ "/a": 2, "/b": 1 });
  renameSync(path, `${path}.1`);
  writeFileSync(path, line("/c"));
  await expectHits({ "/a": 2, "/b": 1, "/c": 1 });
  await cli.json("restore", backup, "--replace");
  await expectHits({ "/a": 2, "/b": 1, "/c": 1 });
  expect(warnings).toEqual([expect.stringMatching(/Reading on from there/)]);
});

test("a follower that starts after the restore of a backup from before its time reads the whole log", async () => {
  const { start, append, expectHits, warnings, pathmend, cli } = await setUpFollow(line("/a"));
  const backup = join(pathmend.folder, "backup.db");
  await cli.json("backup", backup);
  const stop = start();
  await expectHits({ "/a": 1 });
  await stop();
  await cli.json("restore", backup, "--replace");
  await expectHits({});
  append(line("/b"));
  start();
  await expectHits({ "/a": 1, "/b": 1 });
  expect(warnings).toEqual([expect.stringMatching(/from its start/)]);
});

test("a place that version 0.1 saved is trusted", async () => {
  const { start, expectHits, warnings, pathmend } = await setUpFollow(line("/read") + line("/unread"));
  const place = { offset: line("/read").length, mark: markOf(line("/read")), hosts: [] };
  await saveState(join(pathmend.folder, "follow/state.json"), place);
  start();
  await expectHits({ "/unread": 1 });
  expect(warnings).toEqual([]);
});

test("later parts keep a W3C log's columns and a log's hosts", async () => {
  const row = (host: string, path: string) => `2026-03-10 12:00:00 ${host} ${path} 404\r\n`;
  const header = "#Fields: date time cs-host cs-uri-stem sc-status\r\n";
  const { db, start, append, expectHits } = await setUpFollow(header + row("example.com", "/a"));
  const stop = start();
  await expectHits({ "/a": 1 });
  await stop();
  append(row("other.example", "/not-ours"));
  start();
  const skipped = async () => JSON.parse((await db.read.importRun.findFirst()).result).skipped;
  append(row("example.com", "/b"));
  await expectHits({ "/a": 1, "/b": 1 });
  await expect.poll(skipped, PATIENTLY).toEqual({ unknown_host: 1 });
});

test("a part with only an unknown host is not taken for a log of one host", async () => {
  const { load } = await setUpIntake();
  const part = line("/a", { front: "other.example 10.0.0.1" });
  expect(await load(part, { isPart: true, earlierHosts: ["example.com"] })).toMatchObject({ misses: 0 });
  expect(await load(part, { isPart: true, earlierHosts: ["other.example"] })).toMatchObject({ misses: 1 });
});

test("the command follows into the local data, and ends cleanly", async () => {
  const { pathmend, path, expectHits } = await setUpFollow(line("/a"));
  const follower = pathmend.start(["import", "--follow", path]);
  await expectHits({ "/a": 1 });
  follower.kill("SIGTERM");
  expect(await once(follower, "exit")).toEqual([0, null]);
  expect(readdirSync(join(pathmend.folder, "follow"))).toHaveLength(1);
});

test("the command sends to a remote Pathmend, through its outage and a kill of its own", async () => {
  const { pathmend, path, append, expectHits, serve } = await setUpFollow(line("/a"));
  const server = await serve();
  const remote = (token: string) => ["import", path, "--remote", server.url, "--site", "example.com", "--token", token];
  expect(await pathmend.run([...remote("pm_wrong"), "--follow"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/answered 401/),
  });

  const follower = pathmend.start([...remote(server.token), "--follow"]);
  let stderr = "";
  follower.stderr.on("data", (chunk) => (stderr += chunk));
  await expectHits({ "/a": 1 });
  server.child.kill("SIGKILL");
  append(line("/a") + line("/b", { time: NOON + 1000 }));
  await expect.poll(() => stderr, PATIENTLY).toMatch(/cannot be reached.*Trying again/);
  await serve("--port", new URL(server.url).port);
  await expectHits({ "/a": 2, "/b": 1 });

  follower.kill("SIGKILL");
  append(line("/a"));
  pathmend.start([...remote(server.token), "--follow"]);
  await expectHits({ "/a": 3, "/b": 1 });
  expect(await pathmend.json(...remote(server.token))).toMatchObject({ misses: 0, duplicates: 4 });
});
