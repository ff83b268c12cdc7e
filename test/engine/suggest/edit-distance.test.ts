import didYouMean from "didyoumean2";
import fc from "fast-check";
import { expect, test } from "vitest";
import { editDistanceStrategy } from "~/engine/suggest/edit-distance";
import { toPages } from "./support";

const RETURN_TYPES = {
  "first-match": "first-match",
  "first-closest": "first-closest-match",
  "all-closest": "all-closest-matches",
  "all-sorted": "all-sorted-matches",
};

test("every setting picks the pages that didyoumean2 picks", () => {
  const path = fc.string({ unit: fc.constantFrom(..."abAéÉøß /"), maxLength: 7 }).map((text) => `/${text}`);
  const threshold = fc.oneof(
    fc.record({ thresholdType: fc.constant("similarity"), threshold: fc.constantFrom(0, 0.4, 0.75, 1) }),
    fc.record({ thresholdType: fc.constant("edit-distance"), threshold: fc.nat(5) }),
  );
  const switches = fc.record({
    caseSensitive: fc.boolean(),
    deburr: fc.boolean(),
    trimSpaces: fc.boolean(),
    returnType: fc.constantFrom(...Object.keys(RETURN_TYPES)),
  });
  const property = fc.property(
    path,
    fc.uniqueArray(path, { maxLength: 12 }),
    threshold,
    switches,
    (asked, pages, limit, rest) => {
      const options = { ...limit, ...rest };
      const theirs = didYouMean(asked, pages, { ...options, returnType: RETURN_TYPES[options.returnType] });
      const ours = editDistanceStrategy(toPages(pages), options)(asked, () => true);
      expect(ours.map(({ target }) => target)).toEqual([theirs ?? []].flat().slice(0, 5));
    },
  );
  fc.assert(property, { seed: 11, numRuns: 1000 });
});
