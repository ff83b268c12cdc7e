import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { EXPORTERS, exportTable } from "~/formats/exports";
import { oddPath, SEEDED } from "../../support/odd-paths";
import { acceptedRules, HOST, rulesOf, tableOf } from "./support/answers";
import { KNOWN_ROWS } from "./support/known-cases";

const exported = (format, rows, host = HOST) => exportTable(format, tableOf(rulesOf(rows)), { host });
const linesOf = ({ body }) => body.trimEnd().split("\n").slice(1);
const [ANY_CASE, NO_QUERY] = [{ ignoreCase: true }, { dropsQuery: true }];
const manyRows = (count, end = "") => Array.from({ length: count }, (_, index) => [`/p${index}${end}`, "/new"]);

test.each(Object.keys(EXPORTERS))("%s gives the same bytes each time", (format) => {
  expect(exported(format, KNOWN_ROWS.toReversed())).toEqual(exported(format, KNOWN_ROWS));
});

test.each([
  ["nginx", ["/*".padEnd(900, "("), "/b"], "too_long"],
  ["apache", ["/a%2Fb", "/b"], "needs_setting"],
  ["netlify", ["/a", "/b", 307], "status_changed"],
  ["netlify", ["/a", "/a/"], "would_loop"],
  ["netlify", ["/a/*.html", "/b/*"], "pattern_unsupported"],
  ["netlify", ["/a/*", "/b/*.html"], "pattern_differs"],
  ["netlify", ["/a%2A", "/b"], "path_unsupported"],
  ["netlify", ["/a?q=x+y", "/b"], "query_unsupported"],
  ["netlify", ["/a", "/b?x=1"], "query_differs"],
  ["cloudflare", ["/a", null, 410], "gone_unsupported"],
  ["cloudflare", ["/?p=1", "/b"], "query_unsupported"],
  ["cloudflare", ["/Special:Search", "/b"], "path_unsupported"],
  ["cloudflare", ["/a/*", "/b/index.html"], "would_loop"],
  ["cloudflare", ["/".padEnd(1000, "a"), "/b"], "too_long"],
  ["vercel", ["/a", null, 410], "gone_unsupported"],
  ["vercel", ["/a?p=1", "/a"], "would_loop"],
  ["vercel", ["/a?p=1", "/b"], "query_differs"],
  ["vercel", ["/Team", "/team"], undefined],
  ["next", ["/Team", "/team"], "would_loop"],
  ["next", ["/Docs/*", "/docs/*"], "would_loop"],
  ["next", ["/a", "/a/"], "would_loop"],
  ["netlify", ["/a/{#id}", "/b/:id"], "pattern_unsupported"],
  ["netlify", ["/a**", "/b*"], "pattern_unsupported"],
  ["netlify", ["/a/**", "/b/*"], undefined],
  ["netlify", ["/a", "/b", 301, ANY_CASE], "case_differs"],
  ["netlify", ["/a", "/b", 301, NO_QUERY], "query_differs"],
  ["netlify", ["/a", "/b?x=1", 301, NO_QUERY], undefined],
  ["netlify", ["/shop?page=1", "/shop"], "would_loop"],
  ["cloudflare", ["/a/{#id}", "/b/:id"], "pattern_unsupported"],
  ["cloudflare", ["/a?id=:id", "/b/:id"], "query_unsupported"],
  ["cloudflare", ["/a", "/b", 301, ANY_CASE], "case_differs"],
  ["cloudflare", ["/a", "/b", 301, NO_QUERY], "query_differs"],
  ["cloudflare-bulk", ["/a", null, 410], "gone_unsupported"],
  ["cloudflare-bulk", ["/a?id=:id", "/b/:id"], "query_unsupported"],
  ["cloudflare-bulk", ["/a/{#id}", "/b/:id"], "pattern_unsupported"],
  ["cloudflare-bulk", ["/a/**", "/b/*"], "pattern_unsupported"],
  ["cloudflare-bulk", ["/a*", "/b*"], "pattern_unsupported"],
  ["cloudflare-bulk", ["/a/*", "/b?q=*"], "pattern_unsupported"],
  ["cloudflare-bulk", [`${"/a".repeat(16)}/*`, "/b"], "too_long"],
  ["cloudflare-bulk", ["/a", "/b", 301, ANY_CASE], "case_differs"],
  ["cloudflare-bulk", ["/a", "/b?x=1"], "query_differs"],
  ["vercel", ["/a", "/b", 301, NO_QUERY], "query_differs"],
  ["vercel", ["/a?p=1&p=2", "/b"], "query_unsupported"],
  ["vercel", ["/a.html", "/b"], "needs_setting"],
  ["next", ["/a", "/b", 301, NO_QUERY], "query_differs"],
  ["html", ["/a", "/b", 301, ANY_CASE], "case_differs"],
  ["html", ["/a?id=:id", "/b/:id"], "query_unsupported"],
  ["html", ["/a", null, 410], "gone_unsupported"],
  ["html", ["/a/*", "/b"], "pattern_unsupported"],
  ["html", ["/a/index.html", "/a/"], "would_loop"],
  ["html", ["/a/../../b", "/c"], "path_unsupported"],
  ["html", ["/..%2Fb", "/c"], "path_unsupported"],
])("warning %#: %s names the rule that it cannot express", (format, row, code) => {
  const { source } = rulesOf([row])[0];
  expect(exported(format, [row]).warnings).toEqual(
    code ? [{ code, message: expect.stringContaining(`: ${source}`) }] : [],
  );
});

describe("_redirects", () => {
  const rows = [
    ["/sale/", "/offers"],
    ["/tårta", "/cake#top", 308],
    ["/docs/*", "/guides/*"],
    ["/x/:a/:ab", "/y/:ab"],
  ];

  test("for Netlify", () => {
    expect(linesOf(exported("netlify", [...rows, ["/?p=12", "/post"], ["/gone", null, 410]]))).toEqual([
      "/t%C3%A5rta /cake#top 308!",
      "/t%c3%a5rta /cake#top 308!",
      "/tårta /cake#top 308!",
      "/gone /404.html 410!",
      "/sale /offers 301!",
      "/ p=12 /post 301!",
      "/docs/* /guides/:splat 301!",
      "/x/:p1/:p2 /y/:p2 301!",
    ]);
  });

  test("for Cloudflare, which needs each spelling", () => {
    expect(linesOf(exported("cloudflare", [rows[0], rows[2], ["/foo", "/foo/"]]))).toEqual([
      "/sale /offers 301",
      "/sale/ /offers 301",
      "/foo /foo/ 301",
      "/docs/* /guides/:splat 301",
      "/docs /guides/ 301",
    ]);
  });

  test("for Cloudflare, where ** is a segment and perhaps more", () => {
    expect(linesOf(exported("cloudflare", [["/docs/**", "/guides/*"]]))).toEqual([
      "/docs/:p1/* /guides/:p1/:splat 301",
      "/docs/:p1 /guides/:p1 301",
      "/docs/:p1/ /guides/:p1 301",
    ]);
  });

  test.each(["netlify", "cloudflare"])("for %s, a capture cannot name another host", (format) => {
    expect(linesOf(exported(format, [["/old/*", "/*"]]))[0]).toContain("/old/* https://example.com/:splat 301");
    const unnamed = exported(format, [["/old/*", "/*"]], "default");
    expect([linesOf(unnamed), unnamed.warnings[0].code]).toEqual([[], "needs_host"]);
  });

  test.each(["netlify", "cloudflare"])("for %s, text stays three words of one line", (format) => {
    const property = fc.property(oddPath, oddPath, (source, target) => {
      const file = exportTable(format, tableOf(acceptedRules([[source, target]])), { host: HOST });
      for (const line of linesOf(file)) expect(line).toMatch(/^\/[^\p{C}\p{Z}]* [/h][!-~]* 301!?$/u);
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });
});

test("Cloudflare Bulk Redirects has no header, full URLs, and each source once", () => {
  const rows = [
    ["/a,b", "/c", 302, NO_QUERY],
    ["/foo", "/foo/"],
    ["/docs", "https://other.example/"],
    ["/docs/*", "/guides/*", 308],
    ["/old/*", "/"],
  ];
  expect(exported("cloudflare-bulk", rows).body.trimEnd().split("\n")).toEqual([
    "example.com/docs,https://other.example/,301,TRUE,FALSE,FALSE,FALSE",
    "https://example.com/docs/,https://other.example/,301,TRUE,FALSE,FALSE,FALSE",
    "http://example.com/docs/,https://other.example/,301,TRUE,FALSE,FALSE,FALSE",
    '"example.com/a,b",https://example.com/c,302,FALSE,FALSE,FALSE,FALSE',
    '"example.com/a,b/",https://example.com/c,302,FALSE,FALSE,FALSE,FALSE',
    "example.com/foo,https://example.com/foo/,301,TRUE,FALSE,FALSE,FALSE",
    "example.com/docs/,https://example.com/guides/,308,TRUE,FALSE,TRUE,TRUE",
    "example.com/old/,https://example.com/,301,TRUE,FALSE,TRUE,FALSE",
    "example.com/old,https://example.com/,301,TRUE,FALSE,FALSE,FALSE",
  ]);
  expect(exported("cloudflare-bulk", rows, "default")).toMatchObject({ body: "", warnings: [{ code: "needs_host" }] });
});

test.each(["netlify", "cloudflare", "cloudflare-bulk", "vercel", "next"])(
  "%s says that it has no cache time",
  (format) => {
    const table = { ...tableOf(rulesOf([["/a", "/b"]])), cacheSeconds: 60 };
    expect(exportTable(format, table, { host: HOST }).warnings).toMatchObject([{ code: "cache_unsupported" }]);
  },
);

test("vercel.json escapes path-to-regexp syntax and takes a final slash", () => {
  expect(
    JSON.parse(
      exported("vercel", [
        ["/list (old)+", "/new(1)"],
        ["/docs/*", "/guides/*", 308],
      ]).body,
    ).redirects,
  ).toEqual([
    { source: "/list%20\\(old\\)\\+{/}?", destination: "/new%281%29", statusCode: 301 },
    { source: "/docs/:splat([^/].*|){/}?", destination: "/guides/:splat", statusCode: 308 },
    { source: "/docs", destination: "/guides/", statusCode: 308 },
  ]);
});

test("a host's limit is kept, and the warning counts the rules left out", () => {
  const cloudflare = exported("cloudflare", [...manyRows(1100), ...manyRows(60, "/x/*")]);
  expect(linesOf(cloudflare)).toHaveLength(2100);
  expect(cloudflare.warnings.map(({ code }) => code)).toEqual(["too_many_rules", "too_many_rules"]);
  const vercel = exported("vercel", manyRows(2100));
  expect(JSON.parse(vercel.body).redirects).toHaveLength(2048);
  expect(vercel.warnings).toEqual([
    { code: "too_many_rules", message: expect.stringMatching(/2048 redirects: .* and 32 more$/) },
  ]);
  expect(exported("netlify", manyRows(10_001)).warnings[0].code).toBe("too_many_rules");
  expect(exported("next", manyRows(1001)).warnings[0].code).toBe("too_many_rules");
});

test("html is a page for each path, with a refresh and a canonical link", () => {
  const { body, warnings } = exported("html", [
    ["/tårta/", '/b?x="><script>&y#top'],
    ["/old.html", "/c"],
    ["/old.html/x", "/c"],
  ]);
  const files = unzipSync(body);
  expect(Object.keys(files).sort()).toEqual(["old.html/x/index.html", "tårta/index.html"]);
  expect(warnings).toEqual([{ code: "file_exists", message: expect.stringContaining("/old.html") }]);
  const page = new TextDecoder().decode(files["tårta/index.html"]);
  expect(page).toContain('<link rel="canonical" href="https://example.com/b?x=%22%3E%3Cscript%3E&amp;y">');
  expect(page).toContain('<meta http-equiv="refresh" content="0; url=/b?x=%22%3E%3Cscript%3E&amp;y#top">');
});
