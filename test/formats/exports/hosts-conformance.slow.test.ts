import { describe, expect, test } from "vitest";
import { createMatcher } from "~client/matcher";
import { normalizePath, trimSlash } from "~client/path";
import { joinUrl, queryPairs, splitUrl } from "~client/url-parts";
import { exampleOf } from "~/engine/rules/examples";
import { exportTable } from "~/formats/exports";
import { acceptedRules, HOST, rulesOf, tableOf } from "./support/answers";
import { loadInNetlify, loadInVercel } from "./support/hosts";
import { KNOWN_ROWS } from "./support/known-cases";
import { randomNewRows, randomRows } from "./support/random-tables";

const HOSTS = [
  // Its public matcher decodes the path first, so a source that must stay escaped cannot be tried.
  {
    format: "netlify",
    load: loadInNetlify,
    canTry: (url) => !/%[0-7]|%(?![\dA-F]{2})|%E2(?!%)/.test(splitUrl(url).path),
  },
  { format: "vercel", load: loadInVercel, canTry: () => true },
];

const exported = (format, rules) => exportTable(format, tableOf(rules), { host: HOST });

/** Hosts write a query in their own order and spelling, and Netlify sees no final slash. */
function comparable(match, { withQuery = true, withSlash = true } = {}) {
  if (!match?.location) return match?.status ?? 404;
  const { path, query, fragment } = splitUrl(match.location);
  const parts = { path: normalizePath(withSlash ? path : trimSlash(path)), fragment: normalizePath(fragment) };
  return `${match.status} ${joinUrl({ ...parts, query: withQuery ? queryPairs(query).join("&") : "" })}`;
}

function requestsFor({ source }) {
  return ["", "y", "y/z", "/y"].flatMap((star) => {
    const { path, query } = splitUrl(exampleOf(source, (wildcard) => (wildcard === "*" ? star : "v")));
    const upper = path.replace(/%..|[a-z]/g, (text) => text.toUpperCase());
    const paths = [path, path.endsWith("/") ? path : `${path}/`, upper, `${path}x`, path.replace("42", "4x")];
    return paths.filter((each) => !each.includes("//")).map((each) => `${each}?${query && `${query}&`}utm=1`);
  });
}

async function follow(ask, start) {
  const hops = [];
  for (
    let match, url = start;
    hops.length < 10 && url?.startsWith("/") && (match = await ask(url));
    url = match.location
  )
    hops.push(comparable(match));
  return hops;
}

describe.each(HOSTS)("$format", ({ format, load, canTry }) => {
  test("does what the matcher does with each rule, but for what a warning says", async () => {
    const rows = [...randomRows(1, 300), ...randomNewRows(1, 500)];
    const differences = [];
    let compared = 0;
    for (const rule of [...rulesOf(KNOWN_ROWS), ...rows.flatMap((row) => acceptedRules([row]))]) {
      const { body, warnings } = exported(format, [rule]);
      const ask = await load(body);
      const codes = warnings.map(({ code }) => code);
      if (codes.some((code) => code !== "query_differs" && code !== "needs_setting")) continue;
      const kept = { withQuery: !codes.includes("query_differs"), withSlash: format !== "netlify" };
      for (const url of new Set(requestsFor(rule).filter(canTry))) {
        const [answer, expected] = [
          comparable(await ask(url), kept),
          comparable(createMatcher([rule]).match(url), kept),
        ];
        if (answer !== expected) differences.push(`${JSON.stringify(rule)} on ${url}: ${answer}, not ${expected}`);
        compared++;
      }
    }
    expect(differences).toEqual([]);
    expect(compared).toBeGreaterThan(600);
  });

  test("keeps the order of the known rules", async () => {
    const ask = await load(exported(format, rulesOf(KNOWN_ROWS)).body);
    const answers = {
      "/t%C3%A5rta": "301 /cake",
      "/?p=12": "301 /twelve?p=12",
      "/": 404,
      "/docs/v1/api/x": "308 /api/x",
      "/docs/v1/x": "301 /guides/x",
      "/manual": "301 /handbook",
      "/manual/x": "301 /handbook/x",
      "/manuals/x": "301 /handbooks/x",
      "/store?id=1": "301 /first?id=1",
      "/store?id=2": "301 /products/2?id=2",
      "/handbook2/": 404,
      "/handbook2/a/b": "301 /manual2/a/b",
    };
    for (const [url, answer] of Object.entries(answers)) expect(comparable(await ask(url)), url).toBe(answer);
  });

  test.each([
    [[["/shop?page=1", "/shop"]], "/shop?page=1"],
    [[["/shop?page=:n", "/shop"]], "/shop?page=1"],
    [
      [
        ["/a?p=1", "/b"],
        ["/b?p=1", "/a"],
      ],
      "/a?p=1",
    ],
  ])("does not loop on %j, though it keeps the query", async (rows, url) => {
    const { body, warnings } = exported(format, rulesOf(rows));
    expect((await follow(await load(body), url)).length).toBeLessThan(2);
    expect(warnings.map(({ code }) => code)).toContain("would_loop");
  });
});

describe("Vercel with cleanUrls", () => {
  const rules = rulesOf([
    ["/old.html", "/new"],
    ["/guide/index.html", "/help.html"],
    ["/about.html", "/about"],
    ["/team", "/team.html"],
    ["/blog/*.html", "/posts/*"],
  ]);

  test("never reaches a source that ends in .html in the plain export, which says so", async () => {
    const { body, warnings } = exported("vercel", rules);
    expect(await follow(loadInVercel(body, { cleanUrls: true }), "/old.html")).toEqual(["308 /old"]);
    expect(warnings).toEqual([{ code: "needs_setting", message: expect.stringMatching(/cleanUrls.*\/old\.html/) }]);
  });

  test("reaches it in the export for that setting", async () => {
    const { body, warnings } = exported("vercel-clean-urls", rules);
    const ask = loadInVercel(body);
    expect(await follow(ask, "/old.html")).toEqual(["308 /old", "301 /new"]);
    expect(await follow(ask, "/guide/index.html")).toEqual(["308 /guide", "301 /help"]);
    expect(await follow(ask, "/about.html")).toEqual(["308 /about"]);
    expect([await follow(ask, "/team"), await follow(ask, "/blog/live")]).toEqual([[], []]);
    expect(warnings.map(({ code }) => code).sort()).toEqual(["pattern_unsupported", "would_loop"]);
  });
});
