import fc from "fast-check";
import { expect, test } from "vitest";
import { escapeUrl, normalizePath, pathKey } from "~client/path";
import { oddPath, SEEDED } from "../support/odd-paths";

test.each([
  ["/t%c3%a5rta", "/tårta"],
  ["/guide/%e2", "/guide/%E2"],
  ["/50%25", "/50%"],
  ["/a b%2fc", "/a%20b%2Fc"],
  ["/%2541", "/%2541"],
  ["/\ud800", "/\ufffd"],
])("%s is stored as %s", (path, stored) => expect(normalizePath(path)).toBe(stored));

test("a key drops one final slash, but not from the root or a doubled one", () => {
  expect(["/a/", "/", "//", "/a//"].map(pathKey)).toEqual(["/a", "/", "//", "/a//"]);
});

test("normalising twice changes nothing, nor does sending the stored path again", () => {
  fc.assert(
    fc.property(oddPath, (path) => {
      const stored = normalizePath(path);
      expect([normalizePath(stored), normalizePath(escapeUrl(stored)), normalizePath(escapeUrl(path))]).toEqual([
        stored,
        stored,
        stored,
      ]);
      expect(pathKey(pathKey(path))).toBe(pathKey(path));
    }),
    SEEDED,
  );
});
