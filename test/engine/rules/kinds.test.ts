import { expect, test } from "vitest";
import { createMatcher, isPattern, sourceKey } from "~client/matcher";
import { normalizePath } from "~client/path";
import { passesQuery, toRoute } from "~client/route";
import { flattenChains } from "~/engine/rules/flatten";
import { findLoops } from "~/engine/rules/loops";
import { checkRule } from "~/engine/rules/rule";
import { checkSchedule } from "~/engine/rules/schedule";
import { acceptedRules, answerLine, rulesOf, SITE, tableOf } from "../../formats/exports/support/answers";
import { KNOWN_CASES, KNOWN_ROWS } from "../../formats/exports/support/known-cases";
import { randomNewRows, randomRequests } from "../../formats/exports/support/random-tables";

const ANY_CASE = { ignoreCase: true };

test("each kind of rule gives the known answers", () => {
  const matcher = createMatcher(tableOf(rulesOf(KNOWN_ROWS)).rules);
  expect(KNOWN_CASES.map(([url]) => [url, answerLine(matcher.match(url))])).toEqual(KNOWN_CASES);
});

test("sources have one key for the same requests, and another for other requests", () => {
  expect(sourceKey("/a-{#x}/?b=:y&a={#z}")).toBe(sourceKey("/a-{#id}?a={#n}&b=:m"));
  const sources = ["/a/:x", "/a/{#x}", "/a/*", "/a/**", "/a?p=:x", "/a?p={#x}", "/a?p=%3Ax", "/a?q=:x"];
  expect(new Set(sources.map(sourceKey)).size).toBe(sources.length);
  expect(sources.filter((source) => !isPattern(source))).toEqual(["/a?p=%3Ax"]);
});

test.each([
  [["/{#a}{#b}", "/x"], "one wildcard in a segment"],
  [["/*1{#b}", "/x"], "one wildcard in a segment"],
  [["/:a-{#b}-*", "/x"], "one wildcard in a segment"],
  [["/a/***", "/x"], 'one "*"'],
  [["/a/{#}", "/x"], "fragment"],
  [["/a/{#id}#top", "/x"], "fragment"],
  [["/a/{#id}", "/x/{#id}"], "write the digits as :id"],
  [["/a?p=x{#id}", "/x"], "not a whole value"],
  [["/a?p=*", "/x"], "not a whole value"],
  [["/a?p=:x&p=1", "/x"], "only once"],
  [["/a/:x?p=:x", "/x"], ":x twice"],
  [[`/a?${[..."abcdefghijklmnopq"].join("=1&")}`, "/x"], "more than 16"],
  [["/Team", "/team", 301, ANY_CASE], "since it ignores case"],
  [["/a/{#id}", "/a/1:id"], "feeds itself"],
  [["/a?p=:p", "/a?p=x:p"], "feeds itself"],
])("%j is refused: %s", (row, cause) => expect(() => rulesOf([row])).toThrow(cause));

test.each([
  [
    ["/a", "/b", 301, ANY_CASE],
    ["/b", "/A"],
  ],
  [
    ["/x/*", "/y/*"],
    ["/Y/a/*", "/x/a/*", 301, ANY_CASE],
  ],
  [
    ["/x/:a", "/y/:a"],
    ["/y/{#n}", "/x/:n"],
  ],
  [
    ["/x/{#n}", "/y/:n"],
    ["/y/1*", "/x/1*"],
  ],
  [
    ["/a?id=:id", "/b/:id"],
    ["/b/5", "/a?id=5"],
  ],
])("%j and %j make a loop, in either order", (...rows) => {
  const [first, second] = rulesOf(rows);
  expect([findLoops([first], [second], []).size, findLoops([second], [first], []).size]).toEqual([1, 1]);
});

/** The page that a visitor ends on, or "loop". */
function endOf(matcher, request) {
  let url = request;
  for (let match, hops = 0; url?.startsWith("/") && (match = matcher.match(url)); hops++) {
    if (hops > 100) return "loop";
    url = match.location;
  }
  return url && normalizePath(url.replace(/\?[^#]*/, ""));
}

test("in a table that passed, no request loops, and publishing changes no request's end", () => {
  for (let seed = 1; seed <= 12; seed++) {
    const rules = acceptedRules(randomNewRows(seed, 100));
    const flat = flattenChains(rules, SITE.hosts);
    expect(flat.map((rule) => checkRule(rule, SITE))).toEqual(flat);
    const [before, after] = [createMatcher(rules), createMatcher(flat)];
    for (const request of randomRequests(seed, rules, 150)) {
      expect(endOf(before, request), `seed ${seed}: ${request}`).not.toBe("loop");
      // A hop whose query the target supplies is published as one, even if the visitor's could pick another rule.
      const first = before.match(request);
      if (first && request.includes("?") && passesQuery(toRoute(first.rule)) && first.rule.target?.includes("?"))
        continue;
      expect(endOf(after, request), `seed ${seed}: ${request}`).toBe(endOf(before, request));
    }
  }
});

test.each([
  ["2030-11-27", "2030-11-27T00:00:00Z"],
  ["2030-11-27 09:30", "2030-11-27T09:30:00Z"],
  ["2030-11-27T09:30:15.250z", "2030-11-27T09:30:15.250Z"],
  ["2030-11-27T09:30+0100", "2030-11-27T08:30:00Z"],
  ["2030-11-27 09:30 UTC", "2030-11-27T09:30:00Z"],
])("the time %s is %s", (from, meant) => expect(checkSchedule({ from })).toEqual({ from: Date.parse(meant) }));

test.each(["tomorrow", "11/12/2030", "2030-02-30", "2030-13-01", "2030-11-27T25:00", 1_900_000_000, NaN])(
  "%s is no time",
  (until) => expect(() => checkSchedule({ until })).toThrow("is not a time"),
);

test("a rule cannot end before it starts", () => {
  expect(() => checkSchedule({ from: "2030-11-27", until: "2030-11-27" })).toThrow("no later than it starts");
});
