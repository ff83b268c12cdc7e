import { expect, test } from "vitest";
import { createReporter } from "~client/index";
import { closing, standIn } from "./stand-in";

async function started(options = {}) {
  const pathmend = await standIn();
  return { pathmend, reporter: closing(createReporter({ ...pathmend.options, ...options })) };
}

function reportMany(reporter, count, event = {}) {
  for (let n = 0; n < count; n++) reporter.report({ url: `/miss-${n}`, ...event });
}

test("misses and rule hits share a post, later and by themselves, under the ingest token", async () => {
  const { pathmend, reporter } = await started({ flushMs: 20, ingestToken: "writer" });
  reporter.report({ url: "/a", method: "GET", referrer: "https://example.org/", userAgent: null });
  reporter.report({ url: "/b", rule: "/b" });
  await expect.poll(() => pathmend.posts.length).toBe(1);
  const stamp = { id: expect.any(String), time: expect.closeTo(Date.now(), -5) };
  expect(pathmend.posts[0].headers.authorization).toBe("Bearer writer");
  expect(pathmend.events).toEqual([
    { ...stamp, url: "/a", method: "GET", referrer: "https://example.org/" },
    { ...stamp, url: "/b", rule: "/b" },
  ]);
  await new Promise((resume) => setTimeout(resume, 100));
  reporter.report({ url: "/after-a-rest" });
  await expect.poll(() => pathmend.events.length).toBe(3);
});

test("no post passes Pathmend's limits, however many or wide the events", async () => {
  const { pathmend, reporter } = await started();
  reportMany(reporter, 2500);
  reportMany(reporter, 400, {
    url: `/${"語".repeat(2000)}`,
    referrer: "語".repeat(9000),
    userAgent: "\0".repeat(9000),
  });
  expect(await reporter.flush()).toBe(true);
  expect(new Set(pathmend.events.map(({ id }) => id)).size).toBe(2900);
  expect(Math.max(...pathmend.posts.map(({ events }) => events.length))).toBeLessThanOrEqual(1000);
  expect(Math.max(...pathmend.posts.map(({ body }) => Buffer.byteLength(body)))).toBeLessThan(1_000_000);
});

test.each([401, 429, 503])("after a %i the same events are sent again, with the same ids", async (status) => {
  const { pathmend, reporter } = await started({ flushMs: 5 });
  pathmend.fault = (response) => response.writeHead(status).end();
  reportMany(reporter, 3);
  expect(await reporter.flush()).toBe(false);
  expect(reporter.flushIfAble()).toBeUndefined();
  pathmend.fault = undefined;
  await expect.poll(() => pathmend.events).toEqual(pathmend.posts[0].events);
});

test("a batch that can never be taken is dropped, and does not block the next", async () => {
  const { pathmend, reporter } = await started();
  pathmend.fault = (response) => response.writeHead(400).end();
  reportMany(reporter, 2);
  await reporter.flush();
  pathmend.fault = undefined;
  reporter.report({ url: "/next" });
  await reporter.close();
  expect([reporter.dropped, pathmend.errors.length, pathmend.events.map(({ url }) => url)]).toEqual([2, 1, ["/next"]]);
});

test("the queue is bounded, and what it turns away is counted", async () => {
  const { pathmend, reporter } = await started();
  reporter.report({ url: `/${"x".repeat(3000)}` });
  reporter.report({ url: `/long-query?${"x".repeat(3000)}` });
  reportMany(reporter, 10_004);
  await reporter.flush();
  expect([reporter.dropped, pathmend.events.length, pathmend.events[0].url]).toEqual([6, 10_000, "/long-query"]);
});

test("for a serverless host, one flush carries what arrives while it runs", async () => {
  const { pathmend, reporter } = await started({ flushMs: 600_000 });
  const waits = ["/a", "/b", "/c"].map((url) => {
    reporter.report({ url });
    return reporter.flushIfAble();
  });
  await waits[0];
  expect(pathmend.posts.map(({ events }) => events.length)).toEqual([1, 2]);
});
