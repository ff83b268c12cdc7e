import { readFileSync } from "node:fs";
import { startNginx } from "../bench/support/nginx";
import { logOf } from "../test/support/log";
import { ADMIN, dashboard, expect, join, ready, test } from "./support/editor";

const PATH = "/tools/pathmend";
const PAGES = "queue rules rules/health publish publish/history sources migration pages tuning alerts settings access";

for (const [name, ending] of [
  ["strips", "/"],
  ["keeps", ""],
]) {
  test(`work under a path, behind an nginx that ${name} it`, async ({ pathmend, page }) => {
    test.slow();
    page.setDefaultTimeout(30_000);
    // Pathmend must know the proxy's address when it starts, so a first run finds it a free port.
    const first = await pathmend.serve("--site", "localhost");
    await new Promise((ended) => first.child.on("exit", ended).kill());
    const nginx = await startNginx(
      pathmend.folder,
      `location ${PATH}/ { proxy_pass ${first.url}${ending}; proxy_set_header Host $http_host; }
      location = /lost { root ${pathmend.folder}; try_files /404.html =500; }
      location / { return 418; }`,
    );
    try {
      const url = (pathmend.env.PATHMEND_URL = nginx.url + PATH);
      const server = await pathmend.serve("--port", new URL(first.url).port);
      const problems = [];
      page.on("pageerror", (error) => problems.push(error.message));
      page.on("response", (response) => {
        if (response.status() >= 400 && !/favicon|nowhere/.test(response.url())) problems.push(response.url());
      });
      const editor = dashboard(page, url, "localhost");
      const strayAddresses = () =>
        page.evaluate(
          (path) =>
            [...document.querySelectorAll("[href^='/'], [src^='/'], [action^='/']")]
              .map((each) => each.getAttribute("href") ?? each.getAttribute("src") ?? each.getAttribute("action"))
              .filter((address) => !address.startsWith(`${path}/`) || address.includes(path + path)),
          PATH,
        );

      expect(server.setupLink).toContain(`${url}/join/`);
      await join(page, server.setupLink);
      expect(await page.context().cookies()).toMatchObject([{ path: `${PATH}/` }]);

      await editor.open("/add");
      const log = logOf([{ path: "/abuot", referrer: "https://other.example/" }]);
      for (const [name, text, told] of [
        ["access.log", log, /stored 1 missing/],
        ["sitemap.xml", "<urlset><url><loc>http://localhost/about</loc></url></urlset>", /Found 1 page/],
      ]) {
        await page
          .getByLabel("Drop a file here")
          .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
        await expect(page.getByRole("region", { name })).toContainText(told);
      }
      await editor.approve("/abuot");
      await editor.publish();
      await editor.open("/install?stack=export");
      const [download] = await Promise.all([page.waitForEvent("download"), page.locator("a[download]").click()]);
      expect(readFileSync(await download.path(), "utf8")).toContain("/abuot");

      for (const path of [...PAGES.split(" "), "nowhere", "install"]) {
        await editor.open(`/${path}`);
        expect([path, await strayAddresses()]).toEqual([path, []]);
      }
      await page.getByRole("link", { name: "Pathmend", exact: true }).click();
      await expect(page.locator(".recharts-wrapper").first()).toBeVisible();
      await expect(page).toHaveURL(`${url}/sites/localhost`);

      await page.context().clearCookies();
      await page.getByRole("link", { name: "Rules", exact: true }).click();
      await expect(page).toHaveURL(new RegExp(`^${url}/login`));
      await page.goto(`${url}/sites/localhost/rules?q=abuot`);
      await ready(page);
      await page.getByLabel("Email").fill(ADMIN.email);
      await page.getByLabel("Password").fill(ADMIN.password);
      await page.getByRole("button", { name: "Log in" }).click();
      await expect(page).toHaveURL(`${url}/sites/localhost/rules?q=abuot`);
      await page.goto(url);
      await expect(page).toHaveURL(`${url}/sites/localhost`);

      const { token } = await pathmend.json("token", "create", "--scope", "ingest");
      const more = pathmend.file("more.log", logOf([{ path: "/sent" }]));
      expect(
        await pathmend.json("import", more, "--remote", url, "--token", token, "--site", "localhost"),
      ).toMatchObject({ misses: 1 });

      await editor.open("/install?stack=script");
      const [tag] = /<script src=.*?<\/script>/.exec(await page.locator("main").innerText());
      expect(tag).toContain(`${url}/pathmend.js`);
      pathmend.file("404.html", `<!doctype html><title>Not found</title>${tag}`);
      await page.goto(`${nginx.url.replace("127.0.0.1", "localhost")}/lost`);
      await expect.poll(nginx.log).toContain(`POST ${PATH}/api/sites/localhost/beacon HTTP/1.1" 204`);
      expect(problems).toEqual([]);
    } finally {
      await nginx.stop();
    }
  });
}
