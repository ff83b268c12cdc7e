import { expect, test } from "vitest";
import { createMatcher } from "~client/matcher";
import { normalizePath } from "~client/path";
import { flattenChains } from "~/engine/rules/flatten";
import { checkRule } from "~/engine/rules/rule";
import { acceptedRules, rulesOf, SITE } from "../../formats/exports/support/answers";
import { randomRequests, randomRows } from "../../formats/exports/support/random-tables";
import { SEEDED } from "../../support/odd-paths";

const lines = (rules) =>
  flattenChains(rules, SITE.hosts).map(({ source, target, status }) => `${source} ${target} ${status}`);

test.each([
  [
    "a chain",
    [
      ["/b", "/c"],
      ["/a", "/b/"],
    ],
    ["/a /c 301"],
  ],
  [
    "a gone end",
    [
      ["/a", "/b"],
      ["/b", null, 410],
    ],
    ["/a null 410"],
  ],
  [
    "a temporary hop",
    [
      ["/a", "/b"],
      ["/b", "/c", 307],
      ["/c", "/d"],
    ],
    ["/a /d 302", "/b /d 302"],
  ],
  [
    "hops that keep the method",
    [
      ["/a", "/b", 308],
      ["/b", "/c", 307],
    ],
    ["/a /c 307"],
  ],
  [
    "queries and fragments",
    [
      ["/a", "/b?x=1#top"],
      ["/b", "/c?y=2"],
    ],
    ["/a /c?y=2&x=1#top 301"],
  ],
  [
    "a later fragment",
    [
      ["/a", "/b#top"],
      ["/b", "/c#end"],
    ],
    ["/a /c#end 301"],
  ],
  [
    "a hop that the visitor's query decides",
    [
      ["/a", "/b"],
      ["/b", "/c"],
      ["/b?p=1", "/d"],
    ],
    ["/a /b 301"],
  ],
  [
    "a hop into a query rule",
    [
      ["/a", "/?p=1"],
      ["/?p=1", "/d"],
    ],
    ["/a /d 301"],
  ],
  [
    "a hop into a pattern",
    [
      ["/a", "/b/%2A/x"],
      ["/b/*", "/c/*"],
    ],
    ["/a /c/%2A/x 301"],
  ],
  [
    "a pattern with a fixed target",
    [
      ["/a/*", "/b"],
      ["/b", "/c"],
    ],
    ["/a/* /c 301"],
  ],
  [
    "two patterns",
    [
      ["/v1/:x/*", "/v2/:x/*"],
      ["/v2/*", "/v3/*"],
    ],
    ["/v1/:x/* /v3/:x/* 301"],
  ],
  [
    "a pattern into an exact rule",
    [
      ["/a/*", "/b/*"],
      ["/b/x", "/y"],
    ],
    ["/a/* /b/* 301", "/a/x /y 301"],
  ],
  [
    "a pattern into both",
    [
      ["/a/*", "/b/*"],
      ["/b/x", null, 410],
      ["/b/*", "/c/*"],
    ],
    ["/a/* /c/* 301", "/a/x null 410"],
  ],
  [
    "a pattern that only partly leads into another",
    [
      ["/a/*", "/b/*"],
      ["/b/x/*", "/y"],
      ["/b/*", "/c/*"],
    ],
    ["/a/* /b/* 301"],
  ],
])("%s", (_, rows, expected) => expect(lines(rulesOf(rows))).toEqual(expect.arrayContaining(expected)));

test("a full URL on the site is followed, and the visitor stays on its host", () => {
  expect(
    lines([{ source: "/a", target: "https://www.example.com/b", status: 301 }, ...rulesOf([["/b", "/c"]])])[0],
  ).toBe("/a https://www.example.com/c 301");
});

test("rules that loop are left as they are", () => {
  expect(
    lines(
      rulesOf([
        ["/a", "/b"],
        ["/b", "/a"],
      ]),
    ),
  ).toEqual(["/a /b 301", "/b /a 301"]);
});

test("a long chain becomes one hop each", () => {
  const rules = Array.from({ length: 20_000 }, (_, index) => ({
    source: `/${index}`,
    target: `/${index + 1}`,
    status: 301,
  }));
  expect(new Set(flattenChains(rules, []).map(({ target }) => target))).toEqual(new Set(["/20000"]));
});

/** The page that a visitor ends on. A rule with a query drops the visitor's, so the query is left aside. */
function endOf(matcher, request) {
  let url = request;
  for (let match; url?.startsWith("/") && (match = matcher.match(url));) url = match.location;
  return url && normalizePath(url.replace(/\?[^#]*/, ""));
}

test("every request ends where it did before, in whatever order the rules come", () => {
  for (let seed = 1; seed <= SEEDED.numRuns / 50; seed++) {
    const rules = acceptedRules(randomRows(seed, 120));
    const flat = flattenChains(rules, SITE.hosts);
    expect(flattenChains(rules.toReversed(), SITE.hosts)).toEqual(flat);
    expect(flat.map((rule) => checkRule(rule, SITE))).toEqual(flat);
    const [before, after] = [createMatcher(rules), createMatcher(flat)];
    for (const request of randomRequests(seed, rules, 200)) {
      expect(endOf(after, request), `seed ${seed}: ${request}`).toBe(endOf(before, request));
    }
  }
});
