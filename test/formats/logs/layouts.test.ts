import fc from "fast-check";
import { expect, test } from "vitest";
import { isUserError } from "~/base/errors";
import { BROWSER, line, NOON, read } from "../../support/intake";

const json = JSON.stringify;
const ISO = "2026-03-10T12:00:00.000Z";
const STAMP = "10/Mar/2026:12:00:00 +0000";
const FROM = "https://news.example/item";
const BOT = "Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)";
const MISS = { target: "/old?x=1", status: 404, time: NOON, host: "", referrer: "", visitor: "person" };
const [HOST, AGENT, REFERRER] = [{ host: "example.com" }, { visitor: "search" }, { referrer: FROM }];
const ALL = { ...HOST, ...AGENT, ...REFERRER };
const WHOLE_URL = { target: "https://example.com/old?x=1" };
const REQUEST = '"GET /old?x=1 HTTP/1.1"';
const HEADERS = { host: "example.com", referer: FROM, "user-agent": BOT };

// prettier-ignore
const LAYOUTS = [
  ["pino-http", json({ level: 30, time: NOON, hostname: "web1.example.net", req: { method: "GET", url: "/old?x=1", query: { url: "/no" }, headers: HEADERS }, res: { statusCode: 404, headers: { date: "x" } } }), ALL],
  ["Elastic Common Schema", json({ "@timestamp": ISO, host: { name: "web1" }, agent: { type: "filebeat" }, log: { file: { path: "/var/log/a" } }, url: { original: "/old?x=1", domain: "example.com" }, http: { request: { method: "GET", referrer: FROM }, response: { status_code: 404 } }, user_agent: { original: BOT } }), ALL],
  ["dotted keys", json({ timestamp: ISO, status: "info", "http.status_code": 404, "url.path": "/old", "url.query": "x=1", "server.address": "example.com" }), HOST],
  ["Kong", json({ started_at: NOON, service: { host: "api.internal", path: "/v1" }, request: { uri: "/old?x=1", method: "GET", headers: HEADERS }, response: { status: 404 }, upstream_uri: "/v1/old" }), ALL],
  ["Azure Front Door", json({ time: ISO, properties: { httpMethod: "GET", requestUri: WHOLE_URL.target, httpStatusCode: "404", userAgent: BOT } }), { ...HOST, ...AGENT, ...WHOLE_URL }],
  ["Akamai", json({ reqTimeSec: `${NOON / 1000}`, reqHost: "example.com", reqPath: "old", queryStr: "x=1", statusCode: "404" }), HOST],
  ["a time under an unknown key", json({ when: ISO, url: "example.com/old?x=1", status: "404 Not Found" }), { ...HOST, ...WHOLE_URL }],
  ["Serilog", json({ "@t": ISO, RequestMethod: "GET", RequestPath: "/old?x=1", StatusCode: 404 }), {}],
  ["a HAR entry", json({ startedDateTime: ISO, time: 31, request: { method: "GET", url: "/old?x=1", headers: Object.entries(HEADERS).map(([name, value]) => ({ name, value })) }, response: { status: 404 } }), ALL],
  ["CloudFront as JSON", json({ date: "2026-03-10", time: "12:00:00", "x-edge-location": "A", "cs(Host)": "d1.cloudfront.net", "cs-uri-stem": "/a%2520b", "sc-status": "404", "cs(User-Agent)": BROWSER.replaceAll(" ", "%20"), "x-host-header": "example.com" }), { ...HOST, target: "/a%20b" }],
  ["a line in a collector's record", json({ timestamp: NOON + 9000, status: "info", path: "/var/log/nginx/access.log", message: line("/old?x=1").trim() }), {}],
  ["JSON with no time in a collector's record", json({ timestamp: NOON, message: json({ path: "/old?x=1", status: 404 }) }), {}],
  ["logfmt", `time="${ISO}" level=info msg="a path=/no status=200" method=GET uri=/old?x=1 status=404 user_agent="${BOT}"`, AGENT],
  ["lograge", "I, [2026-03-10T12:00:00.000000 #7]  INFO -- : method=GET path=/old?x=1 format=html status=404 duration=2.1", {}],
  ["LTSV", `time:[${STAMP}]\thost:203.0.113.9\treq:GET /old?x=1 HTTP/1.1\tstatus:404\treferer:${FROM}\tua:${BOT}\tvhost:example.com\tsize:1`, ALL],
  ["Istio", `[${ISO}] ${REQUEST} 404 NR route_not_found - "-" 0 0 0 - "10.0.0.1" "${BOT}" "0b7c" "example.com" "-" - - 10.0.0.2:8080`, { ...HOST, ...AGENT }],
  ["Envoy with no flags", `[${ISO}] ${REQUEST} 404 - 0 153 2 1 "10.0.0.1" "${BOT}" "0b7c" "example.com" "10.0.0.2:80"`, { ...HOST, ...AGENT }],
  ["HAProxy with captures", `Mar 10 12:00:00 lb.example.net haproxy[8]: 10.0.0.1:512 [10/Mar/2026:12:00:00.000] www~ app/web1 0/0/1/3/4 404 200 - - ---- 2/2/0/0/0 0/0 {example.com|${FROM}|${BOT}} ${REQUEST}`, ALL],
  ["S3", `79a5 bucket [${STAMP}] 10.0.0.1 - 3E57 WEBSITE.GET.OBJECT old.pdf "GET /old.pdf HTTP/1.1" 404 NoSuchKey 243 - 10 - "${FROM}" "${BOT}" -`, { ...AGENT, ...REFERRER, target: "/old.pdf" }],
  ["a duration for a size", `10.0.0.1 - - [${STAMP}] ${REQUEST} 404 0.003 "${FROM}" "${BOT}"`, { ...AGENT, ...REFERRER }],
  ["the agent before the referrer", `10.0.0.1 - - [${STAMP}] ${REQUEST} 404 153 "${BOT}" "${FROM}"`, { ...AGENT, ...REFERRER }],
  ["the status in front", `10.0.0.1 - - [${STAMP}] 404 ${REQUEST} 153 "${FROM}" "${BOT}"`, { ...AGENT, ...REFERRER }],
  ["Nginx Proxy Manager", `[${STAMP}] - 404 404 - GET https example.com "/old?x=1" [Client 10.0.0.1] [Length 200] [Gzip -] [Sent-to app] "${BOT}" "${FROM}"`, ALL],
  ["Django", `[10/Mar/2026 12:00:00] WARNING django.server ${REQUEST} 404 2100`, {}],
  ["uvicorn in Docker", json({ log: `INFO:     10.0.0.1:512 - ${REQUEST} 404 Not Found\n`, stream: "stdout", time: ISO }), {}],
  ["Gin, in colour", '[GIN] 2026/03/10 - 12:00:00 |\x1b[90;43m 404 \x1b[0m|     200ns |  10.0.0.1 |\x1b[97;44m GET     \x1b[0m "/old?x=1"', {}],
  ["uWSGI", "[pid: 7|app: 0|req: 1/1] 10.0.0.1 () {34 vars in 400 bytes} [Tue Mar 10 12:00:00 2026] GET /old?x=1 => generated 200 bytes in 2 msecs (HTTP/1.1 404) 2 headers in 87 bytes", {}],
  ["Squid", `${NOON / 1000}.000     12 10.0.0.1 TCP_MISS/404 1530 GET ${WHOLE_URL.target} - HIER_DIRECT/10.0.0.2 text/html`, { ...HOST, ...WHOLE_URL }],
].map(([name, text, differences]) => ({ name, text, differences }));

test.each(LAYOUTS)("$name is read, and counts once wherever its last line was cut", async ({ text, differences }) => {
  const { sightings, skipped } = await read(`${text}\n`);
  expect([sightings, skipped]).toMatchObject([[{ ...MISS, ...differences }], {}]);
  for (let length = 1; length <= text.length; length++) {
    const found = await read(`${text}\n${text.slice(0, length)}`);
    expect(found.sightings.at(-1), text.slice(0, length)).toEqual(sightings[0]);
    if (length === text.length) expect(found.sightings).toHaveLength(2);
  }
});

const RECORDS = ["/a", '/b"},{\\'].map((url) => ({ time: ISO, request: { url, tags: [{ a: 1 }] }, status: 404 }));

test.each([
  ["an array on one line", json(RECORDS)],
  ["an indented array", json(RECORDS, null, 2).replaceAll("\n", "\r\n")],
  ["an array for each line", RECORDS.map((record) => json([record])).join("\n")],
  ["an array with a record a line", `[\n${RECORDS.map((record) => json(record)).join(",\n")}\n]`],
  ["indented objects", RECORDS.map((record) => json(record, null, 2)).join("\n")],
  ["objects with nothing between", RECORDS.map((record) => json(record)).join("")],
  ["a download", json({ count: 2, records: RECORDS, more: [{ a: 1 }] })],
  ["a search's hits", json({ took: 1, hits: { hits: RECORDS.map((_source) => ({ _source })) } }, null, 1)],
])("records in %s are read, however the bytes are split", async (_, text) => {
  for (const content of [text, [...Buffer.from(text)].map((byte) => Buffer.of(byte))]) {
    const { sightings, lines } = await read(content);
    expect([lines, sightings.map(({ target }) => target)]).toEqual([2, ["/a", '/b"},{\\']]);
  }
});

test("the fields that were taken are named", async () => {
  expect((await read(LAYOUTS[0].text)).fields).toEqual({
    path: "req.url",
    status: "res.statusCode",
    time: "time",
    host: "req.headers.host",
    referrer: "req.headers.referer",
    userAgent: "req.headers.user-agent",
  });
});

test("a dash for a user agent is a bot's only in a log that records them", async () => {
  const visitors = async (log) => (await read(log)).sightings.map(({ visitor }) => visitor);
  expect(await visitors(line("/a", { agent: "-" }))).toEqual(["person"]);
  expect(await visitors(line("/a", { agent: "-" }) + line("/b", { status: 200 }))).toEqual(["bot"]);
});

test("a request that a file tells of twice counts once", async () => {
  const heroku = `${ISO} app[web.1]: GET /old 404 2 ms\n${ISO} heroku[router]: at=info method=GET path="/old" status=404\n`;
  const vercel = `${json({ deploymentId: "d", requestId: "r", timestamp: NOON, proxy: { path: "/old", statusCode: 404 } })}\n`;
  for (const log of [heroku, vercel + vercel]) {
    expect(await read(log)).toMatchObject({ sightings: [{ target: "/old" }], skipped: { also_in_access_log: 1 } });
  }
});

test("a log with no times gives unconfirmed misses and no pages, and says so", async () => {
  expect(await read("GET /old 404 1.2 ms - 139\nGET /live 200 1.1 ms - 404\n")).toMatchObject({
    sightings: [{ target: "/old", time: null, isConfirmed: false }],
    pages: [],
    warnings: [expect.stringMatching(/no times/)],
  });
});

test("a status is not guessed among several numbers", () =>
  expect(read(`${ISO} 200 404 ${REQUEST}\n`)).rejects.toThrow(/with no status/));

test("any damage to any layout gives a result or a named error", async () => {
  const texts = [...LAYOUTS.map(({ text }) => text), json({ records: RECORDS }, null, 1), json(RECORDS)];
  const insert = fc.string({ unit: fc.constantFrom(...'"\\[]{}|=\t\n :,0') });
  const damaged = fc.tuple(fc.constantFrom(...texts), fc.nat(300), fc.nat(20), insert);
  const check = fc.asyncProperty(fc.array(damaged, { maxLength: 5 }), async (cases) => {
    const log = cases.map(([text, at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut)).join("\n");
    const result = await read(log).catch((error) => error);
    if (result instanceof Error) expect(isUserError(result), result.stack).toBe(true);
    else for (const { target } of result.sightings) expect(target).toMatch(/^(\/|https?:\/\/)/);
  });
  await fc.assert(check, { seed: 1, numRuns: 200 });
});
