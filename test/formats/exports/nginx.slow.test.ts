import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { exportTable } from "~/formats/exports";
import { newInstance } from "../../support/instance";
import { lacksProgram } from "../../support/shared";
import { askerOf, HOST, rulesOf, tableOf } from "./support/answers";
import { publishedSite } from "./support/published-site";
import { freePort, newFolder, nginxServer, serverLinesOf, startProgram, writeNginxConfig } from "./support/servers";

const nginxExport = (rows, host = HOST) => exportTable("nginx", tableOf(rulesOf(rows)), { host }).body;
const WAIT = { timeout: 30_000 };

/** Starts nginx with an export for each host, after a map of the operator's own. */
async function startWith(bodies, firstLines = "") {
  const [folder, port] = [newFolder(), await freePort()];
  const servers = Object.entries(bodies).map(([host, body]) => nginxServer(folder, port, serverLinesOf(body), host));
  const config = writeNginxConfig(folder, servers.join("\n"));
  writeFileSync(join(folder, "conf.d/0-own.conf"), `${firstLines} map $http_upgrade $upgraded { default 1; }`);
  for (const [host, body] of Object.entries(bodies)) writeFileSync(join(folder, `conf.d/${host}.conf`), body);
  const { output } = await startProgram(port, "nginx", ["-c", config]);
  const log = () => output() + readFileSync(join(folder, "error.log"), "utf8");
  return { folder, config, port, log, file: join(folder, `conf.d/${HOST}.conf`) };
}

describe.skipIf(lacksProgram("nginx"))("nginx", () => {
  test("loads two sites' exports beside other maps, with no warning", async () => {
    const { port, log } = await startWith({
      [HOST]: nginxExport([["/a", "/b"]]),
      "second.example": nginxExport([["/a", "/c"]], "second.example"),
    });
    expect(await askerOf(port)("/a")).toBe("301 /b");
    expect(await askerOf(port, "second.example")("/a")).toMatch(/^301 .*\/c$/);
    expect(log()).not.toContain("[warn]");
  });

  test("the sizes that a large export names end its hash warning", async () => {
    const body = nginxExport(Array.from({ length: 5000 }, (_, index) => [`/${"long-".repeat(10)}${index}`, "/b"]));
    const { log } = await startWith({ [HOST]: body }, /`(map_hash.*)`/.exec(body)[1]);
    expect(log()).not.toContain("[warn]");
  });

  test("nginx-sync follows a remote Pathmend, and keeps the old file while the test fails", async () => {
    const { pathmend, publish } = await publishedSite("/a,/b");
    const { token } = await pathmend.json("token", "create", "--scope", "read");
    const { url } = await pathmend.serve();
    const { folder, config, port, file } = await startWith({ [HOST]: nginxExport([]) });
    // A new connection each time, since a reload closes the old ones.
    const ask = (path) => askerOf(port)(path);
    const edge = newInstance({ PATHMEND_TOKEN: token });
    onTestFinished(edge.remove);
    let stderr = "";
    const sync = edge.start([
      "nginx-sync",
      file,
      "--server",
      url,
      "--site",
      HOST,
      "--config",
      config,
      "--every",
      "0.2",
    ]);
    sync.stderr.on("data", (chunk) => (stderr += chunk));
    await expect.poll(() => ask("/a"), WAIT).toBe("301 /b");

    const working = readFileSync(file, "utf8");
    writeFileSync(join(folder, "conf.d/broken.conf"), "no_such_directive;");
    await publish("/c,/d");
    await expect.poll(() => stderr, WAIT).toMatch(/"nginx -t" failed[^]*no_such_directive/);
    await expect.poll(() => readFileSync(file, "utf8"), WAIT).toBe(working);
    expect([await ask("/a"), await ask("/c")]).toEqual(["301 /b", "404"]);

    rmSync(join(folder, "conf.d/broken.conf"));
    await expect.poll(() => ask("/c"), WAIT).toBe("301 /d");
    await expect.poll(() => readdirSync(join(folder, "conf.d")).sort(), WAIT).toEqual(["0-own.conf", `${HOST}.conf`]);
  });

  test("nginx-sync fails, naming the lines, while no server block uses its file", async () => {
    const { pathmend } = await publishedSite("/a,/b");
    const { config, file } = await startWith({ "other.example": nginxExport([], "other.example") });
    for (let run = 0; run < 2; run++) {
      const { code, stderr } = await pathmend.run(["nginx-sync", file, "--once", "--config", config]);
      expect([code, stderr.match(/^if .*/gm)]).toEqual([1, [expect.stringContaining("return 301")]]);
    }
  });

  test("nginx-sync --once reloads only for a change, and leaves no first file that fails", async () => {
    const { pathmend } = await publishedSite("/a,/b");
    const { folder, config, port, file } = await startWith({ [HOST]: nginxExport([]) });
    const once = (path) => ["nginx-sync", path, "--once", "--config", config];
    expect(await pathmend.json(...once(file))).toEqual({ version: 1, rules: 1, changed: true });
    await expect.poll(() => askerOf(port)("/a"), WAIT).toBe("301 /b");
    expect((await pathmend.json(...once(file))).changed).toBe(false);

    writeFileSync(join(folder, "conf.d/broken.conf"), "no_such_directive;");
    const fresh = join(folder, "conf.d/fresh.conf");
    expect([(await pathmend.run(once(fresh))).code, existsSync(fresh)]).toEqual([1, false]);
  });
});
