import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Agent, fetch } from "undici";
import { expect, test } from "vitest";
import { freePort, newFolder, startProgram, writeNginxConfig } from "../formats/exports/support/servers";
import { logOf } from "../support/log";
import { setUp } from "../support/setup";
import { lacksProgram, root } from "../support/shared";

test.skipIf(lacksProgram("nginx") || lacksProgram("openssl"))(
  "the nginx example carries a login and a large upload over https",
  async () => {
    const [folder, port] = [newFolder(), await freePort()];
    const origin = `https://127.0.0.1:${port}`;
    const { pathmend } = await setUp({ variables: { PATHMEND_URL: origin, PATHMEND_TRUSTED_PROXIES: "loopback" } });
    const { url, setupLink } = await pathmend.serve();

    const certificate =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", [...certificate.split(" "), "-keyout", "privkey.pem", "-out", "fullchain.pem"], {
      cwd: folder,
      stdio: "ignore",
    });
    const example = readFileSync(join(root, "deploy/nginx.conf"), "utf8")
      .replace("listen 443", `listen 127.0.0.1:${port}`)
      .replaceAll("/etc/ssl/pathmend", folder)
      .replace("http://127.0.0.1:4040", url);
    await startProgram(port, "nginx", ["-c", writeNginxConfig(folder, example)]);

    const dispatcher = new Agent({ connect: { ca: readFileSync(join(folder, "fullchain.pem")) } });
    const post = (address, body, headers = {}) =>
      fetch(address, { method: "POST", body, headers: { origin, ...headers }, redirect: "manual", dispatcher });
    const cookie = (await post(setupLink, "email=ann@example.com&password=long-enough")).headers.get("set-cookie");
    expect(cookie).toMatch(/; Secure$/);
    const uploaded = await post(`${origin}/sites/example.com/upload`, logOf({ path: "/a", times: 20_000 }), {
      cookie: cookie.split(";")[0],
    });
    expect((await uploaded.json()).done.summary).toContain("stored 20,000 missing requests");
    await dispatcher.close();
  },
);
