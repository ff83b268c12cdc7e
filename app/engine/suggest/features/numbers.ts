import type { Shape } from "../shape/shape";
import { isNumber } from "../shape/words";
import { flag, type Feature } from "./feature";
import type { Pair } from "./pair";

const LABEL = "Different numbers";

const withoutDigits = ({ name }: Shape): string => name.replace(/\d/g, "");

/** Whether the names are the same but for the value of a number: `report-2019` and `report-2018`. */
export const isRenumbered = ({ miss, page }: Pair): boolean =>
  miss.numbers.length === page.numbers.length &&
  miss.numbers.some((number, at) => Number(number) !== Number(page.numbers[at])) &&
  withoutDigits(miss) === withoutDigits(page);

/** Whether each name has a number that the other lacks. */
export const hasOtherNumbers = (pair: Pair): boolean =>
  isRenumbered(pair) ||
  (!pair.isSameName && pair.missName.lacking.some(isNumber) && pair.pageName.lacking.some(isNumber));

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
