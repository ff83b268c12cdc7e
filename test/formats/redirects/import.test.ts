import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exportTable } from "~/formats/exports";
import { readRuleFile } from "~/formats/redirects/read-rules.server";
import { oddText, SEEDED } from "../../support/odd-paths";
import { acceptedRules, HOST, rulesOf, tableOf } from "../exports/support/answers";
import { KNOWN_ROWS } from "../exports/support/known-cases";
import { randomRows } from "../exports/support/random-tables";

const read = (content, options?) => readRuleFile(Buffer.from(content), options);
const rulesIn = (content, options?) =>
  read(content, options).rules.map(({ source, target, status }) => `${source} ${target} ${status}`);

/** Each row is a line of the file and what it gives: a rule, a pattern for the reason, or nothing. */
function expectLines(format, rows) {
  const file = read(rows.map(([line]) => line).join("\n"));
  const found = rows.map((_, index) => {
    const rule = file.rules.find(({ line }) => line === index + 1);
    return rule
      ? `${rule.source} ${rule.target} ${rule.status}`
      : file.rejected.find(({ line }) => line === index + 1)?.reason;
  });
  expect(found).toEqual(rows.map(([, result]) => (result instanceof RegExp ? expect.stringMatching(result) : result)));
  expect(file.format).toBe(format);
  return file;
}

describe("a CSV", () => {
  test.each([
    ["a plain header", 'source,target\n"/a,b",/c\n'],
    ["semicolons", "From;To\n/a,b;/c"],
    ["no header", "/a,b;/c;301"],
    ["tabs and no header", "/a,b\t/c\n"],
    ["a title, empty rows and swapped columns", "Our redirects\r\n\r\nNEW URL;Old URL\r\n;\r\n /c ; /a,b \r\n"],
    ["an unknown header", "id;alt;neu\n1;/a,b;/c"],
    ["a status from a spreadsheet", "from;to;status\n/a,b;/c;301,0"],
    ["a status in other digits", "from;to;status\n/a,b;/c;３.01E+02"],
    ["UTF-16", Buffer.from("\ufeffsource\ttarget\r\n/a,b\t/c\r\n", "utf16le")],
    ["gzip", gzipSync("From;To\n/a,b;/c")],
  ])("with %s", (_, content) => expect(rulesIn(content)).toEqual(["/a,b /c 301"]));

  test("lists each row that it cannot take", () => {
    expectLines("CSV", [
      ["source,target,status"],
      ["/a,/b,Temporary", "/a /b 302"],
      ["/gone,-,410 Gone", "/gone null 410"],
      ["^/old/(.*)$,/new/$1,", "/old/* /new/* 301"],
      ["/c,/d,soon", /"soon" is not a status/],
      ["/e,/f,301,g", /more cells/],
    ]);
  });

  test("with several columns of paths needs them named", () => {
    const csv = "Seen on,Broken,Fixed\n/home,/a,/b";
    expect(() => read(csv)).toThrow("among: Seen on, Broken, Fixed");
    expect(rulesIn(csv, { columns: { source: "broken", target: "Fixed" } })).toEqual(["/a /b 301"]);
    expect(rulesIn("/home,/a,/b,302", { columns: { source: "3", target: "2", status: "4" } })).toEqual(["/b /a 302"]);
    expect(() => read(csv, { columns: { source: "Old", target: "Fixed" } })).toThrow('no column "Old"');
  });
});

test("WordPress Redirection's CSV", () => {
  const { rules } = expectLines("WordPress Redirection", [
    ["source,target,regex,code,type,hits,title,status"],
    ['"/a*","/b",0,302,"url",5,"Sale","Disabled."', "/a%2A /b 302"],
    ['"^/blog/([^/]+)/?$","/posts/$1",1,301,"url",0,"","active"', "/blog/:part1 /posts/:part1 301"],
    ['"/gone","/unknown",0,410,"error",0,"","active"', "/gone null 410"],
    ['"/login","/unknown",0,301,"url",0,"","active"', /placeholder/],
    ['"/x","/y",0,200,"pass",0,"","active"', /"pass" is not a redirect/],
    ['"^/(\\d+)$","/p/$1",1,301,"url",0,"","active"', /Only plain text/],
  ]);
  expect(rules[0]).toMatchObject({ note: "Sale", isEnabled: false });
});

test("WordPress Redirection's JSON", () => {
  expectLines("WordPress Redirection", [
    ['{"groups": [{"id": 1}], "redirects": ['],
    ['{"url": "/a", "action_code": 301, "action_data": {"url": "/b"}},', "/a /b 301"],
    ['{"url": "/c", "action_code": 302, "match_type": "login", "action_data": {}}]}', /"login"/],
  ]);
});

test("_redirects", () => {
  expectLines("_redirects", [
    ["# Old pages"],
    ["/a   /b", "/a /b 301"],
    ["/news/*\t/blog/:splat\t302! # moved", "/news/* /blog/* 302"],
    ["/store id=5 /item 301", "/store?id=5 /item 301"],
    ["/gone /404.html 410", "/gone null 410"],
    ["/* /index.html 200", /rewrite/],
    ["/ /anz 302 Country=au", /Country=au/],
    ["/alone", /needs a source and a target/],
  ]);
});

test("vercel.json", () => {
  expectLines("vercel.json", [
    ['{"rewrites": [{"source": "/r", "destination": "/s"}],'],
    ['"redirects": ['],
    ['{"source": "/a\\\\(1\\\\)", "destination": "/b"},', "/a(1) /b 308"],
    [
      '{"source": "/:lang/docs/:path*", "destination": "/:lang/guides/:path*", "permanent": false},',
      "/:lang/docs/* /:lang/guides/* 307",
    ],
    ['{"source": "/old/(.*)", "destination": "/new/$1", "statusCode": 301},', "/old/* /new/* 301"],
    ['{"source": "/", "has": [{"type": "query", "key": "p", "value": "12"}], "destination": "/p"},', "/?p=12 /p 308"],
    ['{"source": "/", "has": [{"type": "host", "value": "x"}], "destination": "/p"},', /host condition/],
    ['{"source": "/:id(\\\\d+)", "destination": "/p"},', /Only plain text/],
    ["7]}", /expected object/],
  ]);
});

test("nginx config", () => {
  expectLines("nginx", [
    ["map $uri $moved { default '';"],
    ["  /m /n;", "/m /n 308"],
    ["  ~^/t/(?<rest>.*)$ /u/$rest; }", "/t/* /u/* 308"],
    ["server { listen 80; # return 301 /no;"],
    ["  if ($moved) { return 308 $moved; }"],
    ["  location = /a { return 301 /b$is_args$args; }", "/a /b 301"],
    ['  location ~ "^/blog/(.+)\\.html$" {'],
    ["    return 302 $scheme://$host/blog/$1; }", "/blog/*.html /blog/* 302"],
    ["  location /gone/ { return 410; }", "/gone/* null 410"],
    ["  rewrite ^/old(/.*)?$ /new$1 permanent;", "/old/* /new/* 301"],
    ["  rewrite ^/c/?$ /d? redirect;", "/c /d 302"],
    ["  rewrite ^/e$ /index.php last;", /internal rewrite/],
    ["  location /shop/ { rewrite ^/(.*)$ /x/$1 permanent; }", /only inside/],
    ["  if ($host = old.example) { rewrite ^/f$ /g permanent; }", /depends on/],
    ["  location = /h { return 301 /i/$arg_id; }", /\$arg_id/],
    ["  return 301 https://$host$request_uri;", /whole site/],
    ["  root /srv; }", /root is not a redirect/],
  ]);
});

test(".htaccess", () => {
  expectLines("Apache", [
    ["Redirect /a.html /b", "/a.html /b 302"],
    ['redirect permanent "/price list" \\', "/price%20list /prices 301"],
    ["  /prices"],
    ["Redirect 301 /docs/ /guides/", "/docs/* /guides/* 301"],
    ["Redirect gone /old", "/old null 410"],
    ["RedirectMatch 301 ^(.*)\\.php$ $1", "/*.php /* 301"],
    ["<IfModule mod_rewrite.c>"],
    ["RewriteEngine On"],
    ["RewriteRule ^c/?$ /d [R=301,L,NC]", "/c /d 301"],
    ["RewriteCond %{QUERY_STRING} ^p=12$"],
    ["RewriteRule ^$ /post? [R=301,L]", "/?p=12 /post 301"],
    ["RewriteCond %{HTTPS} off"],
    ["RewriteRule ^(.*)$ https://example.com/$1 [R=301]", /RewriteCond %\{HTTPS\}/],
    ["RewriteRule . /index.php [L]", /internal rewrite/],
    ["RewriteRule ^(a|b)$ /c [R]", /Only plain text/],
    ["RewriteBase /shop"],
    ["RewriteRule ^hat$ cap [R]", "/shop/hat /shop/cap 302"],
    ["</IfModule>"],
    ['<If "true">'],
    ["Redirect /e /f", /only inside <If/],
    ["</If>"],
    ["ErrorDocument 404 /404.html", /not a redirect/],
  ]);
});

test.each(["json", "csv"])("our own %s export comes back unchanged", (format) => {
  const tables = [rulesOf(KNOWN_ROWS), ...[1, 2, 3].map((seed) => acceptedRules(randomRows(seed, 150)))];
  for (const table of [...tables, ...rulesOf(KNOWN_ROWS).map((rule) => [rule]), []].map(tableOf)) {
    const { rules, rejected } = read(exportTable(format, table, { host: HOST }).body);
    expect([rulesOf(rules.map(({ source, target, status }) => [source, target, status])), rejected]).toEqual([
      table.rules,
      [],
    ]);
  }
});

test.each([
  ["nothing", " \n", "empty"],
  ["prose", "Dear team,\nhello", "Expected a CSV"],
  ["a list of paths", "/a\n/b", "no second column"],
  ["broken JSON", '{"rules": [\n{"source" 1}]}', "on line 2"],
  ["JSON with a comment", '// Ours\n{"redirects": []}', "not valid JSON"],
  ["a newer table", '{"format": 2, "rules": []}', "newer Pathmend"],
  ["deep JSON", "[".repeat(1e6), "nested more than 32"],
  ["deep nginx config", "server {\n".repeat(1e4), "32 blocks deep"],
  ["a very long line", `/a /${"b".repeat(1e6)}`, "Line 1 is longer"],
  ["too many lines", "/a /b\n".repeat(1e6 + 1), "more than 1,000,000 lines"],
])("a file of %s is refused with the cause", (_, content, cause) => expect(() => read(content)).toThrow(cause));

test("no text makes a reader crash", () => {
  const starts = [
    "Redirect /",
    "RewriteRule ",
    "RedirectMatch 301 ",
    "rewrite ",
    "location / {",
    "/a /",
    "source,target\n",
    '[{"destination":"/","source":"',
  ];
  const property = fc.property(
    fc.constantFrom(...starts),
    oddText,
    oddText,
    fc.constantFrom("", ";", " permanent;", " [R]", '"}]'),
    (start, a, b, end) => {
      try {
        read(`${start}${a} ${b}${end}`);
      } catch (error) {
        expect(error).toHaveProperty("name", "UserError");
      }
    },
  );
  fc.assert(property, SEEDED);
});
