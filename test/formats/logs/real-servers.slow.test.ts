// The samples are made by the servers themselves, on loopback.
import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { missPath } from "~/engine/paths/request-path";
import { BROWSER, PATIENTLY, read } from "../../support/intake";
import { lacksProgram } from "../../support/shared";

const TARGETS = ["/t%C3%A5rta?x=1", "/tårta", '/say"hi"', "http://example.com/old", "/live.html", "/last"];
const MISSES = ["/tårta", "/tårta", "/say%22hi%22", "/old", "/last"];

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

const send = (port: number, text: string) =>
  new Promise((done, fail) => connect(port, "127.0.0.1").on("error", fail).on("close", done).resume().write(text));

const request = (target: string) =>
  `GET ${target} HTTP/1.1\r\nHost: example.com\r\nReferer: https://news.example/a?id=1\r\nUser-Agent: ${BROWSER}\r\nX-Forwarded-For: 2001:db8::1, 198.51.100.2\r\nConnection: close\r\n\r\n`;

/** Runs a server in a zone far from UTC, sends it the requests, and gives a reader of its logs. */
async function visit(
  command: string,
  args: (config: string) => string[],
  configure: (folder: string, port: number) => string,
) {
  const [folder, port] = [mkdtempSync(join(tmpdir(), "pathmend-logs-")), await freePort()];
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, "site"));
  writeFileSync(join(folder, "site/live.html"), "live");
  writeFileSync(join(folder, "config"), configure(folder, port));
  const env = { ...process.env, TZ: "IST-5:30", HOME: folder, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  // Apache signals its whole process group when it stops.
  const server = spawn(command, args(join(folder, "config")), { env, stdio: "ignore", detached: true });
  const exited = once(server, "exit");
  onTestFinished(async () => {
    server.kill();
    await exited;
    rmSync(folder, { recursive: true });
  });
  await expect.poll(() => send(port, "\x16\x03\x01\r\n\r\n"), PATIENTLY).toBeDefined();
  for (const target of TARGETS) await send(port, request(target));
  return async (name: string) => {
    const file = join(folder, name);
    await expect.poll(() => existsSync(file) && readFileSync(file, "latin1"), PATIENTLY).toContain("/last");
    return readFileSync(file);
  };
}

async function expectRead(log: Buffer | string, format: string, expected = {}, options = {}) {
  const found = await read(log, options);
  const { pages = ["/live.html"], zoneMs = 0, ...fields } = expected;
  expect([found.format, found.pages.map(({ path }) => path)]).toEqual([format, pages]);
  expect(found.sightings.map(({ target }) => missPath(target, [])).sort(), String(log)).toEqual(MISSES.toSorted());
  for (const sighting of found.sightings) {
    expect(sighting).toMatchObject({ host: "", visitor: "person", referrer: "https://news.example/a", ...fields });
    expect(Math.abs(sighting.time - zoneMs - Date.now())).toBeLessThan(300_000);
  }
  return found;
}

test.skipIf(lacksProgram("nginx"))("nginx's logs are read", async () => {
  const syslog = createSocket("udp4").bind(0, "127.0.0.1");
  await once(syslog, "listening");
  onTestFinished(() => void syslog.close());
  let received = "";
  syslog.on("message", (message) => (received += `${message}\n`));

  const tail = `- $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"`;
  const json = `{"time":"$time_iso8601","host":"$host","request":"$request","status":$status,"referer":"$http_referer","ua":"$http_user_agent"}`;
  const own = `log_format own '$msec $status $host $upstream_addr $request '\n '<$http_referer> <$http_user_agent> $request_time';`;
  const logOf = await visit(
    "nginx",
    (config) => ["-c", config, "-e", "stderr"],
    (folder, port) => `
    daemon off; master_process off; pid ${folder}/pid; error_log ${folder}/error; error_log ${folder}/both; events {}
    http {
      ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${folder}/${use};`).join(" ")}
      log_format front '$host $http_x_forwarded_for ${tail} rt=$request_time';
      log_format json escape=json '${json}';
      log_format loose '${json}';
      ${own}
      ${["combined", "front", "json", "loose", "own"].map((name) => `access_log ${folder}/${name} ${name};`).join(" ")}
      access_log ${folder}/both;
      access_log syslog:server=127.0.0.1:${syslog.address().port};
      server { listen 127.0.0.1:${port}; root ${folder}/site; }
    }`,
  );

  const onHost = { host: "example.com" };
  expect((await expectRead(await logOf("combined"), "combined")).skipped).toEqual({ bad_request: 1 });
  await expectRead(await logOf("front"), "combined", onHost);
  await expectRead(await logOf("json"), "nginx JSON", onHost);
  await expectRead(await logOf("loose"), "nginx JSON", onHost);
  await expectRead(await logOf("own"), "given log_format", onHost, { logFormat: own });
  await expectRead(await logOf("error"), "nginx error", { ...onHost, pages: [], zoneMs: 5.5 * 3_600_000 });
  await expect.poll(() => received, PATIENTLY).toContain("/last");
  await expectRead(received, "combined in syslog");
  expect((await expectRead(await logOf("both"), "combined and nginx error")).skipped.also_in_access_log).toBe(5);
});

test.skipIf(lacksProgram("apache2"))("Apache's logs are read", async () => {
  const common = String.raw`%h %l %u %t \"%r\" %>s %b`;
  const combined = String.raw`${common} \"%{Referer}i\" \"%{User-Agent}i\"`;
  const logOf = await visit(
    "apache2",
    (config) => ["-f", config, "-DFOREGROUND"],
    (folder, port) => `
    LoadModule mpm_event_module /usr/lib/apache2/modules/mod_mpm_event.so
    LoadModule authz_core_module /usr/lib/apache2/modules/mod_authz_core.so
    ${process.getuid() === 0 ? "User nobody\nGroup nogroup" : ""}
    ServerRoot ${folder}
    ServerName example.com
    Listen 127.0.0.1:${port}
    PidFile pid
    ErrorLog error
    DocumentRoot site
    CustomLog common "${common}"
    CustomLog combined "${combined}"
    CustomLog vhost "%v:%p ${combined}"
    CustomLog forwarded "${combined.replace("%h", "%{X-Forwarded-For}i")} %D"`,
  );

  await expectRead(await logOf("common"), "common", { referrer: "" });
  await expectRead(await logOf("combined"), "combined");
  await expectRead(await logOf("vhost"), "combined", { host: "example.com" });
  await expectRead(await logOf("forwarded"), "combined");
});

test.skipIf(lacksProgram("caddy"))("Caddy's logs are read", async () => {
  const logOf = await visit(
    "caddy",
    (config) => ["run", "--adapter", "caddyfile", "--config", config],
    (folder, port) => `{
      admin off
      auto_https off
    }
    http://:${port} {
      bind 127.0.0.1
      root * ${folder}/site
      file_server
      log {
        output file ${folder}/access
      }
    }`,
  );
  await expectRead(await logOf("access"), "Caddy JSON", { host: "example.com" });
});
