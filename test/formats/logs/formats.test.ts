import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { parseTime } from "~/formats/logs/time";
import { BROWSER, line, lines, NOON, read, stamp } from "../../support/intake";

const REFERRER = "https://news.example/item";
const COMBINED = line("/old?x=1", { referrer: `${REFERRER}?id=7` }).trim();
const TAIL = COMBINED.replace("203.0.113.9 ", "");
const MISS = { target: "/old?x=1", status: 404, time: NOON, visitor: "person", referrer: REFERRER, host: "" };
const ON_HOST = { host: "example.com" };
const NO_REFERRER = { referrer: "" };
const json = JSON.stringify;

const IIS = `#Software: Microsoft Internet Information Services 10.0
#Version: 1.0
#Date: 2026-03-10 00:00:01
#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query s-port cs-username c-ip cs(User-Agent) cs(Referer) sc-status sc-substatus sc-win32-status time-taken
2026-03-10 12:00:00 10.0.0.5 GET /old x=1 443 - 203.0.113.9 ${BROWSER.replaceAll(" ", "+")} ${REFERRER} 404 0 2 15`;
const CLOUDFRONT = `#Version: 1.0
#Fields: date time x-edge-location sc-bytes c-ip cs-method cs(Host) cs-uri-stem sc-status cs(Referer) cs(User-Agent) cs-uri-query cs(Cookie) x-edge-result-type x-edge-request-id x-host-header cs-protocol
${["2026-03-10", "12:00:00", "ARN1", 392, "203.0.113.9", "GET", "d1.cloudfront.net", "/a%2520b", 404, REFERRER, BROWSER.replaceAll(" ", "%20"), "-", "-", "Error", "id==", "example.com", "https"].join("\t")}`;
const BALANCED = `2026-03-10T12:00:00.000000Z app/lb/50dc 203.0.113.9:2817 10.0.0.1:80 0.000 0.001 0.000 404 404 34 366 "GET https://example.com:443/old HTTP/1.1" "${BROWSER}" - -`;
const AS_BALANCED = { ...ON_HOST, ...NO_REFERRER, target: "https://example.com:443/old" };
const TRAEFIK = {
  ClientHost: "203.0.113.9",
  DownstreamStatus: 404,
  OriginStatus: 0,
  RequestHost: "example.com",
  RequestMethod: "GET",
  RequestPath: "/old?x=1",
  StartUTC: "2026-03-10T12:00:00.000000001Z",
  level: "info",
  msg: "",
  request_Referer: REFERRER,
  "request_User-Agent": BROWSER,
  time: "2026-03-10T12:00:07Z",
};

const SAMPLES = [
  ["combined", "combined", COMBINED],
  ["common", "common", COMBINED.replace(/ "https.*/, ""), NO_REFERRER],
  ["a virtual host in front", "combined", `Example.com:443 ${COMBINED}`, ON_HOST],
  ["a host in the ident field", "combined", COMBINED.replace(" - ", " example.com "), ON_HOST],
  ["a client's name", "combined", `crawl.example.net ${TAIL}`],
  ["a forwarded-for list, IPv6 first", "combined", `2001:db8::1, 198.51.100.2, 10.0.0.1 ${TAIL}`],
  ["a quoted forwarded-for list", "combined", `"2001:db8::1, 10.0.0.1" ${TAIL}`],
  ["a forged name in that list", "combined", `evil.example, 10.0.0.1 ${TAIL}`],
  ["a host and a forwarded-for list", "combined", `example.com 2001:db8::1, 10.0.0.1 ${TAIL}`, ON_HOST],
  ["extra fields behind", "combined", `${COMBINED} "198.51.100.2" rt=0.004 HIT`],
  ["a zone", "combined", COMBINED.replace("12:00:00 +0000", "08:30:00 -0330")],
  [
    "nginx JSON by its variables",
    "nginx JSON",
    json({
      time_local: stamp(NOON),
      request: "GET /old?x=1 HTTP/2.0",
      status: "404",
      http_referer: REFERRER,
      http_user_agent: BROWSER,
    }),
  ],
  [
    "nginx JSON by other names",
    "nginx JSON",
    json({
      "@timestamp": "2026-03-10T13:00:00+01:00",
      method: "GET",
      uri: "/old",
      args: "x=1",
      status: 404,
      vhost: "example.com",
      referrer: REFERRER,
      user_agent: BROWSER,
    }),
    ON_HOST,
  ],
  [
    "nested JSON",
    "nginx JSON",
    json({
      msec: `${NOON / 1000}.000`,
      httpRequest: { requestMethod: "GET", requestUrl: "/old?x=1", status: 404, referer: REFERRER, userAgent: BROWSER },
    }),
  ],
  ["Traefik", "Traefik JSON", json(TRAEFIK), ON_HOST],
  ["IIS", "W3C", IIS],
  ["CloudFront", "CloudFront", CLOUDFRONT, { ...ON_HOST, target: "/a%20b" }],
  ["an Application Load Balancer", "AWS load balancer", `h2 ${BALANCED} arn:aws:x "Root=1" "example.com"`, AS_BALANCED],
  ["a Classic Load Balancer", "AWS load balancer", BALANCED, AS_BALANCED],
  [
    "Docker's json-file",
    "combined in Docker",
    json({ log: `${COMBINED}\n`, stream: "stdout", time: "2026-03-10T12:00:01Z" }),
  ],
  ["docker logs -t", "combined in Docker", `2026-03-10T12:00:00.123456789Z ${COMBINED}`],
  ["Docker Compose", "Traefik JSON in Docker Compose", `proxy-1  | ${json(TRAEFIK)}`, ON_HOST],
  ["Kubernetes", "combined in Kubernetes", `2026-03-10T12:00:00.123456789Z stdout F ${COMBINED}`],
  ["BSD syslog", "combined in syslog", `<190>Mar  9 12:00:00 web1.example.net nginx: ${COMBINED}`],
  [
    "rsyslog's files",
    "combined in syslog",
    `2026-03-10T13:00:00.123456+01:00 web1.example.net nginx[12]: example.com ${COMBINED}`,
    ON_HOST,
  ],
  [
    "RFC 5424 syslog",
    "combined in syslog",
    `<190>1 2026-03-10T12:00:00Z web1.example.net nginx 12 - [meta a="b"] ${COMBINED}`,
  ],
  ["journald", "combined in journald", json({ __CURSOR: "s=1", MESSAGE: COMBINED })],
];

describe.each(SAMPLES.map(([name, format, text, differences = {}]) => ({ name, format, text, differences })))(
  "$name",
  ({ format, text, differences }) => {
    test("is detected and read", async () => {
      const found = await read(`${text}\n`);
      expect(found).toMatchObject({ format, lines: 1, sightings: [{ ...MISS, ...differences }] });
      expect(found.skipped).toEqual({});
    });

    test("counts once, wherever its last line was cut", async () => {
      const last = text.split("\n").at(-1);
      const [{ fingerprint }] = (await read(`${text}\n`)).sightings;
      for (let length = 1; length <= last.length; length++) {
        const { sightings } = await read(`${text}\n${last.slice(0, length)}`);
        expect(
          sightings.filter((seen) => seen.fingerprint !== fingerprint),
          last.slice(0, length),
        ).toEqual([]);
        if (length === last.length) expect(sightings).toHaveLength(2);
      }
    });
  },
);

describe("a given log_format", () => {
  const text = `example.com|2026-03-10T13:00:00+01:00 10.0.0.1, 10.0.0.2 404 GET /old?x=1 HTTP/1.1 ref=${REFERRER} "${BROWSER}" 0.002\n`;
  const format = `$host|$time_iso8601 $http_x_forwarded_for $status $request ref=\${http_referer} "$http_user_agent" $request_time`;

  test.each([format, `log_format timed escape=default '${format.replace(" $status", " '\n  '$status")}';`])(
    "%s",
    async (logFormat) => {
      expect((await read(text, { logFormat })).sightings).toMatchObject([{ ...MISS, ...ON_HOST }]);
    },
  );

  test("may join the host, path and query", async () => {
    const logFormat = String.raw`$msec\t$scheme://$host$uri$is_args$args\t$status`;
    const found = await read(`${NOON / 1000}.000\thttps://example.com/old?x=1\t404`, { logFormat });
    expect(found.sightings).toMatchObject([{ ...MISS, ...ON_HOST, ...NO_REFERRER }]);
  });

  test.each([
    ["$time_local $request", /needs \$status/],
    ["$status $time_local", /needs \$request/],
    ["$status $request", /needs \$time_local/],
    ["$time_local $request $status$bytes_sent", /nothing between \$status and \$bytes_sent/],
    ["[$time_local] $request $status", /no readable line.*given log format/],
  ])("%s is refused", (logFormat, message) => expect(read(text, { logFormat })).rejects.toThrow(message));
});

describe("an ordinary file", () => {
  const log = line("/tårta") + line("/live", { status: 200 }) + line("/b");
  const utf16 = Buffer.from(`\uFEFF${log.replaceAll("\n", "\r\n")}`, "utf16le");

  test.each([
    ["a byte-order mark", `\uFEFF${log}`],
    ["CRLF", log.replaceAll("\n", "\r\n")],
    ["CR", log.replaceAll("\n", "\r")],
    ["blank lines and spaces", `\n\n${log.replaceAll("\n", "  \n \n")}`],
    ["no-break spaces", log.replaceAll(" ", "\u00A0")],
    ["no last line end", log.trim()],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
    ["the hole that copytruncate leaves", Buffer.concat([Buffer.alloc(500_000), Buffer.from(log)])],
    ["gzip", gzipSync(log)],
    ["gzip twice", gzipSync(gzipSync(utf16))],
    ["joined gzips", Buffer.concat([gzipSync(log.slice(0, 50)), gzipSync(log.slice(50))])],
    ["zip", Buffer.from(zipSync({ "access.log": Buffer.from(log) }))],
    ["a byte at a time", [...gzipSync(log)].map((byte) => Buffer.of(byte))],
  ])("with %s reads as a clean one", async (_, content) => expect(await read(content)).toEqual(await read(log)));

  test("keeps bytes that are not UTF-8 as escapes", async () => {
    const { sightings } = await read(Buffer.from(line("/tårta") + line(String.raw`/t\xC3\xA5rta\"`), "latin1"));
    expect(sightings.map(({ target }) => target)).toEqual(["/t%E5rta", "/t%C3%A5rta%22"]);
  });
});

describe("bad input", () => {
  test("each bad line is skipped and counted with its reason", async () => {
    const request = (text: string) => line("/x").replace("GET /x HTTP/1.1", text);
    const bad = [
      request(String.raw`\x16\x03\x01`),
      request(""),
      request("OPTIONS * HTTP/1.1"),
      "nonsense\n",
      `${line("/x").slice(0, -9)}\n`,
      line("/x").replace("10/Mar", "31/Feb"),
      line(`/${"x".repeat(300_000)}`),
    ];
    const found = await read(bad.join("") + line("/good") + line("/cut").slice(0, 90));
    expect(found).toMatchObject({ lines: 9, sightings: [{ target: "/good" }] });
    expect(found.skipped).toEqual({
      bad_request: 3,
      unreadable: 1,
      cut_short: 1,
      bad_time: 1,
      line_too_long: 1,
      half_written: 1,
    });
  });

  test.each([
    ["prose", "Dear diary,\nno requests today.\n", /no readable line\. Expected an access log.*Dear diary/],
    ["nothing", "", /no readable line.*It is empty/],
    [
      "a sitemap",
      gzipSync('<?xml version="1.0"?><urlset><url><loc>https://a.example/</loc></url></urlset>'),
      /sitemap.*pages add/,
    ],
    ["rules", "From;To\n/a,b;/c\n", /redirects.*rules import/],
    ["rules with a status code", "Source,Destination,Status Code\n/a,/c,301\n", /redirects.*rules import/],
    ["xz", Buffer.from("fd377a585a0000", "hex"), /xzcat FILE/],
    ["a broken gzip", Buffer.from("1f8b08000000000000ffffffffff", "hex"), /gzip file is damaged/],
    ["four gzips", gzipSync(gzipSync(gzipSync(gzipSync(line("/a"))))), /more than 3 times/],
    ["endless zeros", Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(2 ** 23)))), /600 times its size/],
    ["one endless line", Buffer.alloc(2 ** 25, "x"), /no readable line.*too long/],
  ])("a file of %s is refused with the cause", (_, content, message) => expect(read(content)).rejects.toThrow(message));

  test("a gzip that ends early gives what it has, and a warning", async () => {
    const packed = gzipSync(lines(5000, (i) => line(`/${i}`)));
    const { sightings, warnings } = await read(packed.subarray(0, packed.length / 2));
    expect(sightings.length).toBeGreaterThan(1000);
    expect(warnings).toEqual([expect.stringMatching(/damaged/)]);
  });

  test("no damage to a line makes reading fail, or loses count of a line", async () => {
    const samples = SAMPLES.map(([, , text]) => text.split("\n").at(-1));
    const damaged = fc.tuple(
      fc.constantFrom(...samples),
      fc.nat(300),
      fc.nat(20),
      fc.string({ unit: fc.constantFrom(...'"\\[]{} :-0x%') }),
    );
    const check = fc.asyncProperty(fc.array(damaged, { maxLength: 30 }), async (cases) => {
      const log = cases.map(
        ([text, at, cut, insert]) => `${text.slice(0, at + 1)}${insert}${text.slice(at + 1 + cut)}\n`,
      );
      expect((await read(`${IIS}\n${log.join("")}`)).lines).toBe(cases.length + 1);
    });
    await fc.assert(check, { seed: 1, numRuns: 150 });
  });
});

test("any time reads back from any zone", () => {
  const check = fc.property(
    fc.integer({ min: 1e9, max: 2e9 }),
    fc.integer({ min: -47, max: 56 }),
    (seconds, quarters) => {
      const [time, minutes] = [seconds * 1000, Math.abs(quarters * 15)];
      const zone =
        (quarters < 0 ? "-" : "+") + String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, "0");
      const local = time + quarters * 900_000;
      const forms = [
        stamp(local).replace("+0000", zone),
        new Date(local).toISOString().replace("Z", zone),
        seconds,
        time,
      ];
      expect(forms.map(parseTime)).toEqual(forms.map(() => time));
    },
  );
  fc.assert(check, { seed: 1 });
});

test("the fast lane counts what the full parser counts, however the bytes are split", async () => {
  const request = fc.record({
    target: fc.constantFrom("/", "/a", "/b", "/a?x=1", "/a/", "/å", '/q\\" 200 1', "/.env"),
    status: fc.constantFrom(200, 200, 200, 304, 404, 500),
    method: fc.constantFrom("GET", "GET", "HEAD", "POST"),
    time: fc.integer({ min: 0, max: 9000 }).map((seconds) => NOON + seconds * 1000),
    host: fc.constantFrom("a.example", "b.example"),
  });
  const check = fc.asyncProperty(
    fc.array(request, { minLength: 1, maxLength: 200, size: "max" }),
    fc.boolean(),
    fc.integer({ min: 50, max: 5000 }),
    async (requests, hasHosts, size) => {
      const log = requests.map(({ target, host, ...rest }) =>
        line(target, { ...rest, front: `${hasHosts ? `${host} ` : ""}10.0.0.1` }),
      );
      const bytes = Buffer.from(log.join(""));
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      // Inside Docker's JSON no line takes the fast lane.
      const wrapped = await read(log.map((text) => `${json({ log: text, stream: "stdout" })}\n`).join(""));
      expect(await read(chunks)).toEqual({ ...wrapped, format: "combined" });
    },
  );
  await fc.assert(check, { seed: 1, numRuns: 60 });
});
