import { isSubsequence, likeness, sharedEnd, sharedStart } from "../shape/likeness";
import { flag, saturate, share, type Feature } from "./feature";
import type { Pair } from "./pair";

const SAME = "Same name";
const SIMILAR = "Similar name";
const PART = "One name is part of the other";

const shorter = ({ miss, page }: Pair): number => Math.min(miss.name.length, page.name.length);
const longer = ({ miss, page }: Pair): number => Math.max(miss.name.length, page.name.length);

/** Grows with the length of the part, since short ones turn up by chance. The whole name counts as a part too. */
const partOf = (pair: Pair, isPart: boolean): number => (isPart ? saturate(shorter(pair), 5) : 0);

const withoutDigits = (name: string): string => name.replace(/\d+/g, "");

function codeSum(name: string): number {
  let sum = 0;
  for (let at = 0; at < name.length; at++) sum += name.charCodeAt(at);
  return sum;
}

export const NAME_FEATURES: Record<string, Feature> = {
  sameName: { label: SAME, value: ({ isSameName }) => flag(isSameName) },
  sameLeaf: { label: SAME, value: ({ miss, page }) => flag(miss.leaf === page.leaf) },
  sameLongName: { label: SAME, value: (pair) => (pair.isSameName ? saturate(shorter(pair), 10) : 0) },
  sameRareName: { label: SAME, value: ({ isSameName, missName }) => (isSameName ? missName.rarestFound : 0) },
  nameLikeness: {
    label: SIMILAR,
    isContested: true,
    value: ({ miss, page, nameEdits }) => likeness(miss.name, page.name, nameEdits) ** 2,
  },
  nameTrigrams: {
    label: SIMILAR,
    isContested: true,
    value: ({ miss, page, sharedTrigrams }) => share(2 * sharedTrigrams, miss.name.length + page.name.length),
  },
  missTrigrams: { label: SIMILAR, value: ({ miss, sharedTrigrams }) => share(sharedTrigrams, miss.name.length) },
  manyTrigrams: { label: SIMILAR, value: ({ sharedTrigrams }) => saturate(sharedTrigrams, 15) },
  sameStart: { label: SIMILAR, value: (pair) => share(sharedStart(pair.miss.name, pair.page.name), longer(pair)) },
  sameEnd: { label: SIMILAR, value: (pair) => share(sharedEnd(pair.miss.name, pair.page.name), longer(pair)) },
  typo: {
    label: SIMILAR,
    value: (pair) => {
      if (pair.nameEdits > 2) return 0;
      if (pair.nameEdits > 0 && withoutDigits(pair.miss.name) === withoutDigits(pair.page.name)) return 0;
      return saturate(withoutDigits(pair.page.name).length, 4) / Math.max(1, pair.nameEdits ** 2);
    },
  },
  sameLetters: {
    label: SIMILAR,
    // Two letters swapped hardly ever make another word, as one letter changed often does.
    value: ({ miss, page, nameEdits }) => flag(nameEdits <= 1 && codeSum(miss.name) === codeSum(page.name)),
  },
  nameGoesOn: { label: PART, value: (pair) => partOf(pair, pair.page.name.startsWith(pair.miss.name)) },
  nameStopsEarly: { label: PART, value: (pair) => partOf(pair, pair.miss.name.startsWith(pair.page.name)) },
  nameInPage: { label: PART, value: (pair) => partOf(pair, pair.page.name.includes(pair.miss.name)) },
  nameInMiss: { label: PART, value: (pair) => partOf(pair, pair.miss.name.includes(pair.page.name)) },
  onlyInsertions: {
    label: PART,
    value: (pair) => partOf(pair, pair.nameEdits === longer(pair) - shorter(pair)) * share(shorter(pair), longer(pair)),
  },
  abbreviated: {
    label: PART,
    value: (pair) =>
      partOf(pair, pair.miss.name[0] === pair.page.name[0] && isSubsequence(pair.miss.name, pair.page.name)),
  },
};
