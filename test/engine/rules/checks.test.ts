import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createMatcher } from "~client/matcher";
import { findLoops } from "~/engine/rules/loops";
import { checkRule } from "~/engine/rules/rule";
import { acceptedRules, rulesOf, SITE } from "../../formats/exports/support/answers";
import { randomRequests, randomRows } from "../../formats/exports/support/random-tables";
import { oddPath, oddText, SEEDED } from "../../support/odd-paths";

const raw = (...rows) => rows.map(([source, target]) => ({ source, target, status: 301 }));

describe("a rule", () => {
  test.each([
    [
      [" /t%c3%a5rta/ ", " /price list "],
      ["/tårta/", "/price%20list"],
    ],
    [
      ["https://WWW.example.com/a?b=2&a=1", "http://example.com"],
      ["/a?a=1&b=2", "/"],
    ],
    [
      ["/a", "HTTPS://Other.example?x=%2B"],
      ["/a", "https://other.example/?x=%2B"],
    ],
    [
      ["/a", "http://example.com:8080/b"],
      ["/a", "http://example.com:8080/b"],
    ],
    [
      ["/foo", "https://example.com/foo/"],
      ["/foo", "/foo/"],
    ],
    [
      ["/v1/*", "/*"],
      ["/v1/*", "/*"],
    ],
    [
      ["/a?p=1", "/a"],
      ["/a?p=1", "/a"],
    ],
  ])("%j is stored as %j", (row, [source, target]) =>
    expect(rulesOf([row])).toEqual([{ source, target, status: 301 }]),
  );

  test("on a site with no host takes full URLs of one host", () => {
    const unnamed = { hosts: [], targetHosts: [] };
    expect(checkRule({ source: "https://a.example/x", target: "https://a.example/y" }, unnamed)).toMatchObject({
      source: "/x",
      target: "/y",
    });
    expect(() => checkRule({ source: "https://a.example/x", target: "https://b.example/y" }, unnamed)).toThrow(
      "b.example",
    );
  });

  test.each([
    [["/a", "//evil.example"], "another host"],
    [["/a", "/\\evil.example"], "another host"],
    [["/a", "https://example.com//evil.example"], "another host"],
    [["/a", "/\t/evil.example"], "control character"],
    [["/a", "javascript:alert(1)"], "must be a path"],
    [["/a", "https://other.example@evil.example/"], "must be a path"],
    [["/a/*", "https://other.example*"], "must be a path"],
    [["/a", "https://other.example.evil.example/"], "allowed target hosts"],
    [["/a", "/b/../a"], '".." segment'],
    [["/a", "/b\r\nSet-Cookie: x"], "line break"],
    [["https://evil.example/a", "/b"], "not a host of this site"],
    [["a", "/b"], 'must start with "/"'],
    [["", "/b"], "needs a source"],
    [["/a#b", "/b"], "fragment"],
    [["/?p=:id-x", "/b"], "wildcard in its query"],
    [["/*/a/*", "/b"], 'one "*"'],
    [["/:path*", "/b"], "one wildcard in a segment"],
    [["/:a/:a", "/b"], ":a twice"],
    [["/a/:x", "/b/:y"], ":y, which the source does not have"],
    [["/a", "/b/*"], "*, which the source does not have"],
    [[`/${"a".repeat(2048)}`, "/b"], "the limit is 2048"],
    [["/a", null], "needs a target"],
    [["/a", "/b", 410], "has no target"],
    [["/a", "/b", 303], "not 303"],
    [["/a", "/a"], "loop: /a → /a"],
    [["/a", "/a?x=1#y"], "loop"],
    [["/a", "http://example.com:8080/a"], "loop"],
    [["/doc*", "/docs*"], "feeds itself"],
    [["/docs/*", "/docs/index"], "feeds itself"],
    [["/*", "/en/*"], "feeds itself"],
    [["/:a/:b", "/:b/:a"], "feeds itself"],
  ])("%j is refused: %s", (row, cause) => expect(() => rulesOf([row])).toThrow(cause));

  test("is either refused with a reason, or stored in a form that passes again unchanged", () => {
    fc.assert(
      fc.property(oddPath, oddText, oddPath, (source, query, target) => {
        const rules = acceptedRules([[`${source}?${query}`, `${target}?${query}`]]);
        expect(rules.map((rule) => checkRule(rule, SITE))).toEqual(rules);
      }),
      SEEDED,
    );
  });
});

describe("loops", () => {
  const loopOf = (...rows) => {
    const rules = raw(...rows);
    return findLoops(rules.slice(0, -1), rules.slice(-1), SITE.hosts).get(rules.at(-1));
  };

  test.each([
    [
      [
        ["/a", "/b"],
        ["/b", "/a"],
      ],
      "/b → /a → /b.",
    ],
    [
      [
        ["/a", "/b/"],
        ["/b", "/c?x=1"],
        ["/c/", "/%61#x"],
      ],
      "/c/ → /a → /b → /c/.",
    ],
    [
      [
        ["/a", "https://www.example.com/b"],
        ["/b", "/a"],
      ],
      "/b → /a → /b.",
    ],
    [
      [
        ["/foo", "/foo/"],
        ["/f*", "/foo"],
      ],
      "/f* → /foo → /f*",
    ],
    [
      [
        ["/a/*", "/b/*"],
        ["/b/x", "/a/x"],
      ],
      "/b/x → /a/* → /b/x.",
    ],
    [
      [
        ["/b/x", "/a/x"],
        ["/a/*", "/b/*"],
      ],
      "/a/* → /b/x → /a/*, for a request such as /a/x.",
    ],
    [
      [
        ["/a/*", "/b/x/*"],
        ["/b/*", "/a/*"],
      ],
      "/b/* → /a/* → /b/*",
    ],
    [
      [
        ["/a/:x/p", "/b/:x/p"],
        ["/b/q/:y", "/a/q/:y"],
      ],
      "such as /b/q/p.",
    ],
    [
      [
        ["/a/*.html", "/b/*.html"],
        ["/b/old-*", "/a/old-*"],
      ],
      "/b/old-* → /a/*.html",
    ],
    [[["/a/:x", "/:x/a"]], "such as /a/a."],
    [
      [
        ["/c?q=1", "/a?p=1"],
        ["/b?p=1", "/c?q=1"],
        ["/a", "/b"],
      ],
      "/a → /b?p=1 → /c?q=1 → /a.",
    ],
  ])("%j is named", (rows, cycle) => expect(loopOf(...rows)).toContain(cycle));

  test.each([
    [
      [
        ["/a", "https://other.example/b"],
        ["/b", "/a"],
      ],
    ],
    [[["/Team", "/team"]]],
    [
      [
        ["/blog/*.html", "/blog/*"],
        ["/v1/*", "/*"],
        ["/x", `${"/v1".repeat(12)}/y`],
      ],
    ],
    [
      [
        ["/a/*", "/b/*"],
        ["/a/x", "/c"],
        ["/b/x", "/a/x"],
      ],
    ],
    [
      [
        ["/a", "/b"],
        ["/b?p=1", "/a"],
      ],
    ],
  ])("%j is none", (rows) => expect(loopOf(...rows)).toBeUndefined());

  test("a more specific rule can shield the one request that would loop", () => {
    const rule = ["/:lang/docs/*", "/docs/:lang/*"];
    expect(loopOf(rule)).toContain("such as /docs/docs/");
    expect(findLoops(rulesOf([["/docs/docs/*", null, 410]]), rulesOf([rule]), []).size).toBe(0);
  });

  test("of one long cycle, only the last rule is refused", () => {
    const rules = raw(...Array.from({ length: 20_000 }, (_, index) => [`/${index}`, `/${(index + 1) % 20_000}`]));
    expect([...findLoops([], rules, [])]).toEqual([
      [rules.at(-1), expect.stringContaining("/10 → 19988 more → /19999.")],
    ]);
  });

  test("no request goes round for ever in a table that passed", () => {
    for (let seed = 1; seed <= SEEDED.numRuns / 50; seed++) {
      const rules = acceptedRules(randomRows(seed, 120));
      const matcher = createMatcher(rules);
      for (const request of randomRequests(seed, rules, 200)) {
        let url = request;
        for (let hop = 0; hop < 30 && url?.startsWith("/"); hop++) url = matcher.match(url)?.location;
        expect(url?.startsWith("/") ?? false, `seed ${seed}: ${request}`).toBe(false);
      }
    }
  });
});
