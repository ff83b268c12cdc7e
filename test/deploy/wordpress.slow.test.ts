import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pluginZip } from "~/ui/install/wordpress-plugin.server";
import { BROWSER, PATIENTLY } from "../support/intake";
import { lacksProgram } from "../support/shared";
import { setUpStage, visit } from "./support/stage";
import { startWordPress } from "./support/wordpress";

const lacksWordPress = lacksProgram("php") || lacksProgram("mariadbd") || lacksProgram("wp-setup");
const ownPage = (status = 404) => ({ status, body: expect.stringContaining("This page could not be found") });

test.skipIf(lacksWordPress)("the plugin installs from its zip, and mends WordPress's own 404s", async () => {
  const [stage, { port, site, php }] = [await setUpStage(), await startWordPress()];
  const { gate } = stage;
  writeFileSync(join(site, "upload.zip"), pluginZip(stage.file("wordpress")));
  const installed = await php(`
    require 'wp-admin/includes/class-wp-upgrader.php';
    $upgrader = new Plugin_Upgrader(new Automatic_Upgrader_Skin());
    $upgrader->install(ABSPATH . 'upload.zip');
    foreach (['live', 'old-news', 'retired-staff'] as $name) wp_insert_post(['post_title' => $name, 'post_status' => 'publish']);
    echo json_encode([$upgrader->plugin_info(), activate_plugin($upgrader->plugin_info())]);`);
  expect(JSON.parse(installed)).toEqual(["pathmend/pathmend.php", null]);
  const letTimePass = () =>
    php(
      `$wpdb->query("UPDATE wp_options SET option_value = option_value - 31 WHERE option_name LIKE '_transient_timeout_pathmend%'");`,
    );

  expect((await visit(port, "/live")).status).toBe(200);
  await visit(port, "/nothing", { method: "POST" });
  expect(gate.seen).toEqual([]);

  // Left alone, WordPress would guess at /old-news and /retired-staff.
  for (let again = 0; again < 2; again++) {
    expect(await visit(port, "/old?q=it's")).toMatchObject({
      status: 301,
      location: "/new?q=it's",
      "cache-control": "max-age=60",
    });
    expect(await visit(port, "/t%c3%a5rta")).toMatchObject({ status: 302, location: "/cake's$" });
    expect(await visit(port, "/retired")).toMatchObject(ownPage(410));
    expect(await visit(port, "/nothing", { headers: { referer: "https://news.example/" } })).toMatchObject(ownPage());
  }
  expect(JSON.stringify(gate.seen)).not.toContain("private");
  expect(gate.seen.at(-1)).toMatchObject({ "user-agent": BROWSER, referer: "https://news.example/" });
  await letTimePass();
  await visit(port, "/retired");
  await expect
    .poll(stage.counts, PATIENTLY)
    .toEqual({ misses: { "/nothing": 2 }, rules: { "/old": 1, "/tårta": 1, "/retired": 2 } });

  gate.answer = (response) => response.writeHead(302, { Location: "https://login.example/" }).end();
  expect(await visit(port, "/docs/a")).toMatchObject(ownPage());

  // After one wait it stops asking for a while.
  const late = (response) => response.writeHead(301, { Location: "/late", "X-Redirect-By": "Pathmend" }).end();
  Object.assign(gate, { seen: [], answer: (response) => setTimeout(late, 5000, response).unref() });
  for (const path of ["/docs/a", "/docs/b"]) expect(await visit(port, path)).toMatchObject(ownPage());
  expect(gate.seen).toHaveLength(1);
  gate.answer = undefined;
  await letTimePass();
  expect(await visit(port, "/docs/a")).toMatchObject({ status: 308, location: "/manual/a" });
  stage.closeGate();
  expect(await visit(port, "/docs/b")).toMatchObject(ownPage());

  const log = join(site, "debug.log");
  expect(existsSync(log) ? readFileSync(log, "utf8") : "").not.toContain("pathmend.php");
});
