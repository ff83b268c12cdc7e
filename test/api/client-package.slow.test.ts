import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { currentBuild } from "~/steps/sites/client-package.server";
import { run } from "../support/packages";
import { setUpApi } from "./support/api";

test("the client installs from the server, and a site's lockfile outlives an upgrade", async () => {
  const { url, db, pathmend } = await setUpApi();
  const download = async (route: string) => Buffer.from(await (await fetch(url + route)).arrayBuffer());
  const newSite = (name: string) => {
    const cwd = join(pathmend.folder, name);
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    return {
      cwd,
      npm: (...args) =>
        run(
          "npm",
          [...args, "--no-audit", "--no-fund", "--no-update-notifier", "--noproxy=127.0.0.1", "--cache=.cache"],
          { cwd },
        ),
      forgetCache: () => rmSync(join(cwd, ".cache"), { recursive: true }),
      title: () => readFileSync(join(cwd, "node_modules/pathmend-client/README.md"), "utf8").split("\n")[0],
    };
  };

  const [plain, named] = [newSite("plain"), newSite("named")];
  const oldRoute = `/pathmend-client-${currentBuild(db)}.tgz`;
  await plain.npm("install", `${url}/pathmend-client.tgz`);
  await named.npm("install", url + oldRoute);
  const program = `console.log(typeof require("pathmend-client/express").pathmend)`;
  expect((await run(process.execPath, ["-e", program], { cwd: plain.cwd })).stdout).toBe("function\n");

  // The server is upgraded to a version that ships other bytes.
  const old = await download(oldRoute);
  const tar = gunzipSync(old);
  tar.write("# PATHMEND-CLIENT", tar.indexOf("# pathmend-client"));
  const bytes = gzipSync(tar);
  db.caches.set("client-package", { bytes, sha512: createHash("sha512").update(bytes).digest("hex") });

  for (const site of [plain, named]) {
    expect(readFileSync(join(site.cwd, "package-lock.json"), "utf8")).toContain('"integrity"');
    site.forgetCache();
    await site.npm("ci");
    await site.npm("install");
    expect(site.title()).toBe("# pathmend-client");
  }
  const later = newSite("later");
  await later.npm("install", `${url}/pathmend-client.tgz`);
  await plain.npm("install", `${url}/pathmend-client-${currentBuild(db)}.tgz`);
  expect([later.title(), plain.title()]).toEqual(["# PATHMEND-CLIENT", "# PATHMEND-CLIENT"]);

  // A package manager that does not say what its lockfile holds.
  expect((await download("/pathmend-client.tgz")).equals(old)).toBe(true);
  for (const build of ["0123456789ab", "0", "%25".repeat(12)]) {
    const { error } = JSON.parse(await download(`/pathmend-client-${build}.tgz`));
    expect(error.message).toContain(`Install /pathmend-client-${currentBuild(db)}.tgz`);
  }
});
