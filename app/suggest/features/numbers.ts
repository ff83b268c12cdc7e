import type { Shape } from "../shape/shape";
import { isNumber } from "../shape/words";
import { flag, type Feature } from "./feature";
import type { Pair } from "./pair";

const LABEL = "Different numbers";

/** Whether each has a number in its name that the other has nowhere, or they differ in nothing but numbers. */
export function hasOtherNumbers({ miss, page, missName, pageName, isSameName }: Pair): boolean {
  if (miss.numbers.length === 0 || page.numbers.length === 0) return false;
  if (!isSameName && missName.lacking.some(isNumber) && pageName.lacking.some(isNumber)) return true;
  return (
    miss.numbers.length === page.numbers.length &&
    miss.numbers.some((n, at) => +n !== +page.numbers[at]!) &&
    sameLetters(miss, page)
  );
}

const sameLetters = (a: Shape, b: Shape): boolean => a.name.replace(/\d/g, "") === b.name.replace(/\d/g, "");

export const NUMBER_FEATURES: Record<string, Feature> = {
  otherNumbers: { label: LABEL, value: (pair) => flag(hasOtherNumbers(pair)) },
  numberLacking: { label: LABEL, value: ({ missName }) => flag(missName.lacking.some(isNumber)) },
  numberAdded: { label: LABEL, value: ({ pageName }) => flag(pageName.lacking.some(isNumber)) },
  onlyNumbersDiffer: {
    label: LABEL,
    value: ({ missName, pageName, isSameName }) =>
      flag(!isSameName && missName.lacking.every(isNumber) && pageName.lacking.every(isNumber)),
  },
  otherFolderNumbers: {
    label: LABEL,
    value: ({ missFolder, pageFolder }) => flag(missFolder.lacking.some(isNumber) && pageFolder.lacking.some(isNumber)),
  },
};
