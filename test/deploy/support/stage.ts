import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { updateSettings } from "~/steps/sites/update.server";
import { fallbackFile } from "~/ui/install/fallback-files";
import { setUpApi } from "../../api/support/api";
import { newFolder } from "../../formats/exports/support/servers";
import { BROWSER } from "../../support/intake";

const BASE_PATH = "/pathmend";

function newCertificate() {
  const folder = newFolder();
  const command =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost -keyout key.pem -out cert.pem";
  execFileSync("openssl", command.split(" "), { cwd: folder, stdio: "ignore" });
  const file = join(folder, "cert.pem");
  return { file, cert: readFileSync(file), key: readFileSync(join(folder, "key.pem")) };
}

export async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  return { port: server.address().port, close };
}

/**
 * A real Pathmend with some rules, served under a path by a gate. The gate notes the headers that it gets, and
 * `gate.answer` makes it misbehave. `file` gives a snippet as the Install page would.
 */
export async function setUpStage({ isHttps = false } = {}) {
  const api = await setUpApi();
  await updateSettings(api.db, api.site, "ann@example.com", { cacheSeconds: 60 });
  await api.publishRules([
    ["/old", "/new"],
    ["/tårta", "/cake's$", 302],
    ["/docs/*", "/manual/*", 308],
    ["/retired", null, 410],
    ["/live", "/never"],
  ]);
  const gate = { seen: [], answer: undefined };
  const pass = (request, response) => {
    const { url, method, headers } = request;
    gate.seen.push(headers);
    if (gate.answer) return gate.answer(response);
    if (!url.startsWith(`${BASE_PATH}/`)) return response.writeHead(404).end();
    const passOn = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    http.request(api.url + url.slice(BASE_PATH.length), { method, headers }, passOn).end();
  };
  const certificate = isHttps ? newCertificate() : undefined;
  const server = isHttps ? https.createServer(certificate, pass) : http.createServer(pass);
  const { port, close } = await listen(server);
  const origin = `${isHttps ? "https://localhost" : "http://127.0.0.1"}:${port}${BASE_PATH}`;
  const token = await api.tokenFor("resolve");
  const file = (name) =>
    fallbackFile(name, { origin, host: "example.com" })
      .replace("YOUR_TOKEN", token)
      .replace("/etc/ssl/certs/ca-certificates.crt", certificate?.file);
  /** Makes the gate show a certificate that nobody trusts. */
  const impersonate = () => (server.setSecureContext(newCertificate()), server.closeAllConnections());
  return { ...api, gate, token, file, impersonate, closeGate: close, trustedFile: certificate?.file };
}

export const CREDENTIALS = {
  cookie: "session=private-1",
  authorization: "Basic private-2",
  "x-api-key": "private-3",
};

/** Asks as a signed-in visitor, with the path exactly as it is written. */
export async function visit(port, path, { method = "GET", headers = {} } = {}) {
  const sent = { host: "example.com", "user-agent": BROWSER, ...CREDENTIALS, ...headers };
  const request = http.request({ host: "127.0.0.1", port, path, method, headers: sent, agent: false });
  const [response] = await once(request.end(method === "POST" ? "a=1" : undefined), "response");
  return { status: response.statusCode, ...response.headers, body: await text(response) };
}
