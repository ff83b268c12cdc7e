// What the matcher shares with the servers is in test/exports/conformance.test.ts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { createMatcher, exactSource, isPattern, sourceKey } from "~client/matcher";
import { pathKey } from "~client/path";
import { checkSource } from "~/engine/rules/source";
import { oddPath, oddText, SEEDED } from "../support/odd-paths";

const matcherOf = (...rows) => createMatcher(rows.map(([source, target]) => ({ source, target, status: 301 })));
const locationOf = (row, url) => matcherOf(row).match(url)?.location;

test("the most specific rule wins, in whatever order the rules come", () => {
  const ranked = [
    "/blog/a.html?p=1",
    "/blog/a.html",
    "/blog/a*",
    "/blog/:name.html",
    "/blog/*.html",
    "/blog/:name",
    "/blog/*",
    "/:lang/a.html",
    "/*",
  ];
  for (const [index, source] of ranked.entries()) {
    const rows = ranked.slice(index).map((each) => [each, "https://other.example/"]);
    for (const order of [rows, rows.toReversed()])
      expect(matcherOf(...order).match("/blog/a.html?p=1").rule.source).toBe(source);
  }
});

test.each([
  [["/docs/*", "/guides/*.html"], "/docs/a/", "/guides/a.html"],
  [["/docs/*", "/guides/*.html"], "/docs/", undefined],
  [["/old/*", "/*/new"], "/old/", undefined],
  [["/:lang/docs/*", "/:lang/guides/*"], "/de/docs", "/de/guides/"],
  [["/:a/:ab", "/x/:ab-:a"], "/1/2", "/x/2-1"],
  [["/n*0", "/m*"], "/n%20", undefined],
  [["/tårta/*", "/c/*"], "/t%c3%a5r%74a/ö", "/c/%C3%B6"],
  [["/*", "/*/"], "/a/b", "/a/b/"],
  [["/*", "/*/"], "/a/b/", undefined],
  [["/*/", "/*"], "/a/b/", "/a/b"],
  [["/*/", "/*"], "/", undefined],
  [["/*?lang=fr", "/fr/*"], "/a?lang=fr", "/fr/a"],
  [["/a", "/b"], "/a?x=1#here", "/b?x=1#here"],
  [["/a", "/b#there"], "/a#here", "/b#there"],
  [["/", "/home"], "//", undefined],
  [["/*a*a*b", "/x"], "/aab", undefined],
])("%j sends %s to %s", (row, url, location) => expect(locationOf(row, url)).toBe(location));

test("sources have one key when they match the same requests", () => {
  expect(sourceKey("/t%c3%a5rta/:a/?b=1&a=x+y")).toBe(sourceKey("/tårta/:b?a=x%20y&b=1"));
  expect(new Set(["/a/*", "/a/%2A", "/a/:x", "/a/%3Ax", "/a/:x%31", "/A/*", "/a/*?p"].map(sourceKey)).size).toBe(7);
});

test("any missing path can get a rule that matches it alone", () => {
  fc.assert(
    fc.property(oddPath, oddPath, (path, other) => {
      const source = exactSource(path);
      expect(isPattern(source)).toBe(false);
      expect(checkSource(source, [])).toBe(source);
      expect(locationOf([source, "https://other.example/"], path)).toBe("https://other.example/");
      expect(matcherOf([source, "https://other.example/"]).match(other) !== null).toBe(
        pathKey(path) === pathKey(other),
      );
    }),
    SEEDED,
  );
});

test("no request turns a location into another host or a broken header", () => {
  const rows = [
    ["/o/*", "/*"],
    ["/o*", "/*"],
    ["/o/*", "/*/x"],
    ["/o/:a", "/:a"],
    ["/o/:a/*", "/*:a"],
    ["/o*", "/x?q=*#*"],
  ];
  const matchers = rows.map((row) => matcherOf(row));
  fc.assert(
    fc.property(oddText, oddText, (path, query) => {
      for (const matcher of matchers) {
        const location = matcher.match(`/o/${path}?${query}`)?.location ?? "/";
        expect(location).toMatch(/^\/(?![/\\])[!-~]*$/);
      }
    }),
    SEEDED,
  );
});
