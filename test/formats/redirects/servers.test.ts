import { describe, expect, test } from "vitest";
import { answersOf, differencesIn, expectLines, read, rulesIn } from "./support/reading";

describe("nginx config", () => {
  test("line by line", () => {
    const file = expectLines("nginx", [
      ["map $uri $moved { default '';"],
      ["  /m /n;", "/m /n 308 any-case no-query"],
      ["  ~^/t/(?<rest>.*)$ /u/$rest; }", "/t/* /u/* 308 no-query"],
      ["server { listen 80; # return 301 /no;"],
      ["  if ($moved) { return 308 $moved; }"],
      ["  location = /a { return 301 /b$is_args$args; }", "/a /b 301"],
      ['  location ~ "^/blog/(.+)\\.html$" {'],
      ["    return 302 $scheme://$host/blog/$1; }", "/blog/**.html /blog/* 302 no-query"],
      ["  location /gone/ { return 410; }", "/gone/* null 410"],
      ["  rewrite ^/old(/.*)?$ /new$1 permanent;", "/old /new 301", "/old/* /new/* 301"],
      ["  rewrite ^/c/?$ /d? redirect;", "/c /d 302 no-query"],
      ["  rewrite ^/e$ /index.php last;", /internal rewrite/],
      ["  location /shop/ { rewrite ^/(.*)$ /x/$1 permanent; }", "/shop/* /x/shop/* 301"],
      ["  if ($host = old.example) { rewrite ^/f$ /g permanent; }", /never holds/],
      ["  if ($cookie_a) { rewrite ^/f$ /g permanent; }", /depends on/],
      ["  location = /h { return 301 /i/$arg_id; }", "/h?id=:part1 /i/:part1 301", "/h /i/ 301 no-query"],
      ["  location = /j { if ($arg_p = 7) { return 301 /k; } }", "/j?p=7 /k 301"],
      ["  location = /l { return 301 /i/$cookie_id; }", /\$cookie_id/],
      ["  location ^~ /n/ { try_files $uri @missing; }"],
      ["  location @missing { rewrite ^/n/(a|b)$ /o/$1 permanent; }", "/n/a /o/a 301", "/n/b /o/b 301"],
      ["  location = /p { return 301 /q }", /semicolon/],
      ["  return 301 https://$host$request_uri;", /only changes the scheme or the host/],
      ["  root /srv; }"],
    ]);
    expect(file.differences()[0]).toEqual({ lines: [], message: expect.stringMatching(/left out: try_files, root/) });
  });

  const BLOCKS = `
    server { listen 80; server_name example.com; if ($host = example.com) { return 301 https://$host$request_uri; } return 404; }
    server { listen 443 ssl; server_name www.example.com; return 301 https://example.com; }
    server { listen 443 ssl; server_name example.com; rewrite ^/a$ /b permanent; }
    server { listen 443 ssl; server_name *.example.com shop.example; rewrite ^/c$ /d permanent; }`;

  test("gives the rules of the site's own blocks", () => {
    expect(rulesIn(BLOCKS)).toEqual(["/a /b 301"]);
    expect(rulesIn(BLOCKS, { hosts: ["www.example.com"] })).toEqual(["/a /b 301"]);
    expect(rulesIn(BLOCKS, { hosts: ["blog.example.com"] })).toEqual(["/c /d 301"]);
    expect(rulesIn(BLOCKS, { hosts: ["else.example"] })).toEqual([]);
    expect(differencesIn(BLOCKS, { hosts: [] })).toContain(
      "The site has no name, so the rules for example.com were taken.",
    );
  });

  test("keeps only its own path of a prefix that has an exception", () => {
    expectLines("nginx", [
      ["location /old { return 301 /new; }", "/old /new 301 no-query", /Only the path itself.*Line 2 kept \/old-files/],
      ["location /old-files/ { expires 1d; }"],
    ]);
  });

  test("states a handler of scripts as a difference", () => {
    const config = "location /old/ { return 301 /new; }\nlocation ~ \\.php$ { fastcgi_pass app; }";
    expect(rulesIn(config)).toEqual(["/old/* /new 301 no-query"]);
    expect(differencesIn(config)).toMatch(
      /1: A rule also takes scripts.* \/old\/\w*\.php got no redirect, and now gets 301 \/new/,
    );
  });

  test("keeps the first match where a segment crosses a star", () => {
    const file = read("rewrite ^/(.*)\\.html$ /a/$1 permanent;\nrewrite ^/b/([^/]+)$ /c/$1 permanent;");
    expect(answersOf(file, ["/b/x.html", "/b/x"])).toEqual(["301 /a/b/x", "301 /c/x"]);
  });

  test("takes digits that are written one by one as a number", () => {
    expect(rulesIn("rewrite ^/[0-9][0-9][0-9][0-9]/\\d\\d?/([^/]+)$ /$1 permanent;")).toEqual([
      "/{#part1}/{#part2}/:part3 /:part3 301",
    ]);
  });

  test("gives a map's value the groups of its own entry", () => {
    expect(rulesIn("map $uri $to {\n~^/a/(.*)$ /b/$1; }\nif ($to) { rewrite ^ $to permanent; }")).toEqual([
      "/a/* /b/* 301",
    ]);
  });

  test("fills in a variable that is set once", () => {
    expect(rulesIn("set $to /b;\nrewrite ^/a/([a-z-]+)$ $to/$1 permanent;")).toEqual(["/a/:part1 /b/:part1 301"]);
    expect(rulesIn("set $to /b;\nif ($x) { set $to /c; }\nrewrite ^/a$ $to permanent;")).toEqual([]);
  });

  test("after a line that drops the final slash, keeps the lines that were still reached", () => {
    expectLines("nginx", [
      ["rewrite ^/(.*)/$ /$1 permanent;", "/*/ /* 301"],
      ["rewrite ^/a/$ /b permanent;", /Line 1 came first/],
      ["rewrite ^/c/(.*)$ /d/$1 permanent;", "/c/* /d/* 301"],
    ]);
  });

  test("keeps the first match where digits cross a prefix", () => {
    const file = read("rewrite ^/(\\d+)$ /a/$1 permanent;\nrewrite ^/12 /b permanent;");
    expect(answersOf(file, ["/12", "/123", "/12x"])).toEqual(["301 /a/12", "301 /a/123", "301 /b"]);
  });

  test("of map entries alone", () => {
    expect(rulesIn("/a /b;\n~^/c/(\\d+)$ /d/$1;")).toEqual(["/a /b 301 any-case", "/c/{#part1} /d/:part1 301"]);
  });
});

describe("Apache config", () => {
  test("line by line", () => {
    const file = expectLines("Apache", [
      ["Redirect /a.html /b", "/a.html /b 302"],
      ['redirect permanent "/price list" \\', "/price%20list /prices 301", "/price%20list/* /prices/* 301"],
      ["  /prices"],
      ["Redirect 301 /docs/ /guides/", "/docs/* /guides/* 301"],
      ["Redirect gone /old", "/old/* null 410"],
      ["Redirect /a%20b.pdf /c", /compares the decoded path/],
      ["RedirectMatch 301 ^/php(.*)\\.php$ /new$1", "/php*.php /new* 301"],
      ["<IfModule mod_rewrite.c>"],
      ["RewriteEngine On"],
      ["RewriteRule ^c/?$ /d [R=301,L,NC]", "/c /d 301 any-case"],
      ["RewriteCond %{QUERY_STRING} ^p=12$"],
      ["RewriteRule ^$ /post? [R=301,L]", "/?p=12 /post 301"],
      ["RewriteCond %{QUERY_STRING} ^id=(\\d+)$ [OR]"],
      ["RewriteCond %{QUERY_STRING} (?:^|&)no=([^&]+)"],
      [
        "RewriteRule ^item$ /i/%1 [R=301,L]",
        "/item?id={#part1} /i/:part1?id=:part1 301",
        "/item?no=:part1 /i/:part1?no=:part1 301",
      ],
      ["RewriteCond %{HTTPS} off"],
      ["RewriteRule ^(.*)$ https://example.com/$1 [R=301]", /RewriteCond %\{HTTPS\}/],
      ["RewriteCond %{HTTP_HOST} ^www\\.(.*)$"],
      ["RewriteRule ^ https://%1%{REQUEST_URI} [R=301,L]", /only changes the scheme or the host/],
      ["RewriteCond %{HTTP_USER_AGENT} bot"],
      ["RewriteRule ^e$ /f [R,L]", /depends on RewriteCond %\{HTTP_USER_AGENT\}/],
      ["RewriteRule ^(a|b)$ /c#d [R,L]", "/a /c%23d 302", "/b /c%23d 302"],
      ["RewriteRule ^g$ /h%20i [R,L]", /%2, which Apache reads as a group/],
      ["RewriteRule ^([a-z]{2})/j$ /k [R,L]", /No rule can say "\[a-z\]\{2\}"/],
      ["RewriteRule ^/l$ /m [R,L]", /no first slash/],
      ["RewriteRule . /index.php [L]", /internal rewrite/],
      ["RewriteRule ^late$ /n [R,L]", /Line 26 kept \/late/],
      ["</IfModule>"],
      ['<If "true">'],
      ["Redirect /e /f", /only inside <If/],
      ["</If>"],
      ["ErrorDocument 404 /404.html"],
    ]);
    expect(file.differences()[0].message).toMatch(/hold no redirect, and were left out: ErrorDocument/);
  });

  test("of a folder", () => {
    const config = "RewriteEngine On\nRewriteRule ^hat$ cap [R]\nRewriteBase /shop";
    expect(rulesIn(config)).toEqual(["/shop/hat /shop/cap 302"]);
    expect(differencesIn(config)).toContain("in the folder /shop");
    const directory =
      "DocumentRoot /srv\n<Directory /srv/shop>\nRewriteEngine On\nRewriteRule ^hat$ /cap [R]\n</Directory>";
    expect(rulesIn(directory)).toEqual(["/shop/hat /cap 302"]);
  });

  test("tries every RewriteRule before any Redirect", () => {
    const file = read("Redirect /a/b.html /c\nRewriteEngine On\nRewriteRule ^a/(.*)$ /d/$1 [R,L]");
    expect(answersOf(file, ["/a/b.html"])).toEqual(["302 /d/b.html"]);
  });

  test("refuses a pattern only for an exception that it meets", () => {
    const config = (kept) => `RewriteCond %{REQUEST_URI} !^/${kept}\nRewriteRule ^a/(.*)$ /b/$1 [R,L]`;
    expect(rulesIn(config("admin"))).toEqual(["/a/* /b/* 302"]);
    expect(read(config("a/keep")).rejected[0].reason).toMatch(/left \/a\/keep\w* out of this rule/);
  });

  test("does not let a broad rule take the requests of a line that was refused", () => {
    const config = "Redirect /a/b.html https://far.example/\nRedirect /a/ /c/";
    expect(read(config)).toMatchObject({ rules: [{ source: "/a/" }], otherHosts: [{ host: "far.example", lines: 1 }] });
    expect(rulesIn(config, { targetHosts: ["far.example"] })).toHaveLength(2);
  });
});

test("a long list on one path keeps its order", () => {
  const rule = (id) => `RewriteCond %{QUERY_STRING} id=${id}\nRewriteRule ^index\\.php$ /p/${id}? [R,L]`;
  const file = read([...Array.from({ length: 60 }, (_, n) => 100 + n), 1000].map(rule).join("\n"));
  expect(file.rules).toHaveLength(60);
  expect(file.rejected).toEqual([{ line: 122, reason: expect.stringMatching(/Line 2 came first/) }]);
});

test("a line for the whole site that no rule can say is stated for the folders that it crosses", () => {
  const config = "rewrite ^(.+)/comments-(?!all) $1 permanent;\nrewrite ^/a/(.*)$ /b/$1 permanent;";
  expect(rulesIn(config)).toEqual(["/a/* /b/* 301"]);
  expect(differencesIn(config)).toMatch(/2: \/a\/\S*comments-\S* got 301 \/a/);
});

test("the replay gives an example of each way in which a rule differs", () => {
  const differences = differencesIn(
    [
      "rewrite ^/a$ /b permanent;",
      "rewrite ^/c/$ /d permanent;",
      "if ($request_uri = /e) { return 301 /f; }",
      'rewrite "^/(\\d{4})/g$" /h permanent;',
    ].join("\n"),
  );
  expect(differences).toContain(
    "1,2,3,4: Pathmend ignores a final slash. For example, /a/ got no redirect, and now gets 301 /b.",
  );
  expect(differences).toMatch(/3: .*query.* \/e\?ref=mail got no redirect, and now gets 301 \/f/);
  expect(differences).toMatch(/4: A wildcard takes more/);
});
