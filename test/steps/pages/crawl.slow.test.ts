import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { startNginx } from "../../../bench/support/nginx";
import { setUpCrawl } from "../../support/crawling";
import { htmlOf } from "../../support/fake-site";
import { lacksProgram } from "../../support/shared";

const APACHE_MANUAL = "/usr/share/doc/apache2-doc/manual";
const lacksManual = !process.env.CI && !existsSync(APACHE_MANUAL);

const manyPages = (count: number) => {
  const paths = Array.from({ length: count }, (_, i) => `/page-${i}`);
  return { "/": htmlOf("Home", "Hi.", paths), ...Object.fromEntries(paths.map((path) => [path, htmlOf(path)])) };
};

async function nginxFor(folder: string, server: string) {
  const nginx = await startNginx(folder, server);
  onTestFinished(nginx.stop);
  return nginx;
}

test.each(["SIGKILL", "SIGTERM"])(
  "after %s during a crawl no page is dead, and the next server finishes it",
  async (signal) => {
    const { web, pathmend, crawl, live, queued } = await setUpCrawl(manyPages(80));
    await crawl();
    delete web.pages["/page-0"];
    web.requests.length = 0;
    const { child } = await pathmend.serve(web.url, "--rate", "15");
    await expect.poll(() => web.requests.length, { timeout: 60_000 }).toBeGreaterThan(50);
    child.kill(signal);
    await once(child, "exit");
    expect([(await live()).length, await queued()]).toEqual([81, []]);

    await pathmend.serve();
    await expect.poll(queued, { timeout: 60_000, interval: 500 }).toEqual(["/page-0"]);
    expect([(await live()).length, web.asked("/page-1").length]).toEqual([80, 1]);
  },
);

test.skipIf(lacksProgram("nginx") || lacksManual)(
  "Apache's manual is read in each language and code page",
  async () => {
    const { pathmend, cli, exported } = await setUpCrawl({});
    const { url } = await nginxFor(
      pathmend.folder,
      `root ${APACHE_MANUAL}; location ~ ^/(?!(en|ko|ja)/[^/]*$) { return 204; } location = /robots.txt { return 404; }`,
    );
    await cli.json("crawl", `${url}/en/index.html`, "--rate", "0");
    const pages = new Map((await exported()).map((page) => [page.path, page]));
    expect(pages.get("/ko/bind.html")).toMatchObject({ language: "ko", title: "주소와 포트 지정 (Binding)" });
    expect(pages.get("/ko/bind.html").text).toContain("아파치가 특정 주소와 포트에서");
    expect(pages.get("/ko/bind.html").text).not.toMatch(/가능한 언어|Copyright/);
    expect(pages.get("/en/bind.html").anchors).toContain("ipv6");
  },
);

test.skipIf(lacksProgram("nginx"))("nginx with try_files is seen through, in its own log and by a crawl", async () => {
  const { pathmend, cli, live, queued } = await setUpCrawl({});
  pathmend.file("index.html", htmlOf("Home", "Hi.", ["/pricing.html", "/pricng"]));
  pathmend.file("pricing.html", htmlOf("Pricing"));
  const nginx = await nginxFor(pathmend.folder, `root ${pathmend.folder}; location / { try_files $uri /index.html; }`);
  for (const path of ["/", "/pricing.html", "/prcing", "/prcingg", "/pricingg"])
    await (await fetch(nginx.url + path)).text();
  await expect.poll(() => nginx.log().split("\n").length).toBeGreaterThan(5);
  expect((await cli.json("import", pathmend.file("copy.log", nginx.log()))).warnings[0]).toMatch(/answers 200/);
  expect((await cli.json("crawl", nginx.url, "--rate", "0")).warnings[0]).toMatch(/answers 200/);
  expect([await live(), await queued()]).toEqual([
    ["/", "/pricing.html"],
    ["/prcing", "/prcingg", "/pricingg", "/pricng"],
  ]);
});

test.skipIf(lacksProgram("wget"))("a WARC that wget made gives former pages", async () => {
  const { web, pathmend, cli, exported } = await setUpCrawl(manyPages(3));
  await promisify(execFile)("wget", ["-qr", "--no-proxy", "--warc-file=old", web.url], { cwd: pathmend.folder });
  expect(await cli.json("pages", "add", join(pathmend.folder, "old.warc.gz"), "--former")).toMatchObject({ added: 4 });
  expect(await exported("--former")).toContainEqual(
    expect.objectContaining({ path: "/page-1", title: "/page-1", text: "All about /page-1." }),
  );
});
