import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { classifyPath, probeFamily } from "~/engine/paths/classify";
import { missPath } from "~/engine/paths/request-path";
import { lacksSharedData, sharedFile } from "../../support/shared";

const words = (text: string) => text.trim().split(/\s+/);
const kindOf = (path: string) => classifyPath(missPath(path, ["p", "v"]));

test.each(
  words(`/wp-login.php /wp/wp-admin/ /blog/wp-admin/ /administrator/ /administrator/index.php /apple-touch-icon.png
  /apple-touch-icon-120x120-precomposed.png /.env /api/.env.production /.git/config //xmlrpc.php /phpMyAdmin/index.php
  /WP-LOGIN.PHP /%2eenv /a/../../etc/passwd /backup.sql /cgi-bin/luci /.well-known/traffic-advice /blog/undefined
  /post.html/trackback/ /post.html/js/fckeditor/editor/fckeditor.html /scripts//%22$%7BWEBLOC%7D/view.php`),
)("%s is a probe", (path) => expect(kindOf(path)).toBe("probe"));

test.each(
  words(`/admin-guide /docs/admin/ /admin/getting-started /blog/wp-admin-tips /blog/phpmyadmin-tutorial /environment
  /wordpress-hosting /login /config /docs/config.php-explained /old/contact.php /blog/.env-files-explained/part-1.html
  /projects/xdotool%3E /blog/geekery/jquery-i**terface-puffer.html /blog/geekery/jquery-interface-/p%20ppuffer.html
  /price%20list%20(old).pdf /50% /guide/%E2 /?p=12 /index.php?p=.env /v1.2 /products/shell`),
)("%s is a page", (path) => expect(kindOf(path)).toBe("page"));

test.each(words(`/logo.PNG /app.js?v=2 /wp-content/uploads/2020/cat.jpg /files/tool-1.3.2.jar /fonts/a.woff2`))(
  "%s is an asset",
  (path) => expect(kindOf(path)).toBe("asset"),
);

test("probes of one kind share a family, and other paths have none", () => {
  expect(["/wp-login.php", "/wp/wp-admin/", "/about"].map(probeFamily)).toEqual([
    "WordPress scans",
    "WordPress scans",
    undefined,
  ]);
});

test.skipIf(lacksSharedData)("of five real sites' live pages, only a server's own file looks like a scan", () => {
  const pages = readdirSync(sharedFile("data/sites")).flatMap((site) =>
    readFileSync(sharedFile("data/sites", site, "pages.txt"), "utf8").split("\n"),
  );
  expect(pages.length).toBeGreaterThan(10_000);
  const probes = pages.filter((page) => page && kindOf(page) === "probe" && !probeFamily(page).startsWith("Browser"));
  expect(probes).toEqual(["/static/build/.htaccess"]);
});
