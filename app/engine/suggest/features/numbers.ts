import type { Shape } from "../shape/shape";
import { hasWord, type Word } from "../shape/words";
import { flag, saturate, type Feature } from "./feature";
import type { Pair } from "./pair";

const NUMBERS = "Different numbers";
const ID = "The same id";
const DATE = "The date";

const SHORTEST_TELLING_ID = 4;

const withoutDigits = ({ name }: Shape): string => name.replace(/\d/g, "");
const isNumber = (word: Word): boolean => word.isNumber;

/** Whether the names are the same but for the value of a number: `report-2019` and `report-2018`. */
export const isRenumbered = ({ miss, page }: Pair): boolean =>
  miss.numbers.length === page.numbers.length &&
  miss.numbers.some((number, at) => Number(number) !== Number(page.numbers[at])) &&
  withoutDigits(miss) === withoutDigits(page);

/** Whether each name has a number that the other lacks. */
export const hasOtherNumbers = (pair: Pair): boolean =>
  isRenumbered(pair) || (pair.missName.lacking.some(isNumber) && pair.pageName.lacking.some(isNumber));

const hasOtherId = ({ miss, page, sharedId }: Pair): boolean => !sharedId && miss.ids.length > 0 && page.ids.length > 0;

const isSameYear = ({ miss, page }: Pair): boolean => miss.years.some((year) => page.years.includes(year));

const isSameDate = ({ date: a }: Shape, { date: b }: Shape): boolean =>
  a !== "" && b !== "" && (a.startsWith(b) || b.startsWith(a));

const marksAnother = (word: Word, other: Word): boolean => word.variant !== undefined && word.variant === other.variant;

/** Whether the two differ in a colour, a size or who they are for. */
export const differInVariant = (a: Word[], b: Word[]): boolean =>
  a.some((word) => !hasWord(b, word) && b.some((other) => marksAnother(word, other) && !hasWord(a, other)));

export const NUMBER_FEATURES: Record<string, Feature> = {
  otherNumbers: { label: NUMBERS, value: (pair) => flag(hasOtherNumbers(pair)) },
  numberLacking: { label: NUMBERS, value: ({ missName }) => flag(missName.lacking.some(isNumber)) },
  numberAdded: { label: NUMBERS, value: ({ pageName }) => flag(pageName.lacking.some(isNumber)) },
  onlyNumbersDiffer: {
    label: NUMBERS,
    value: ({ missName, pageName, isSameCore }) =>
      flag(!isSameCore && missName.lacking.every(isNumber) && pageName.lacking.every(isNumber)),
  },
  otherFolderNumbers: {
    label: NUMBERS,
    value: ({ missFolder, pageFolder }) => flag(missFolder.lacking.some(isNumber) && pageFolder.lacking.some(isNumber)),
  },
  sameId: { label: ID, isContested: true, value: ({ sharedId }) => (sharedId ? 1 / (sharedId.pages || 1) : 0) },
  sameLongId: {
    label: ID,
    value: ({ sharedId }) => (sharedId?.pages === 1 ? saturate(sharedId.stem.length ** 2, 16) : 0),
  },
  nameIsId: {
    label: ID,
    value: ({ sharedId, miss }) =>
      flag(sharedId?.pages === 1 && miss.name.length >= SHORTEST_TELLING_ID && miss.name === sharedId.stem),
  },
  otherId: { label: NUMBERS, value: (pair) => flag(hasOtherId(pair)) },
  idLacking: { label: NUMBERS, value: ({ miss, page }) => flag(miss.ids.length > 0 && page.ids.length === 0) },
  sameYear: { label: DATE, value: (pair) => flag(isSameYear(pair)) },
  sameDate: {
    label: DATE,
    value: ({ miss, page }) => (isSameDate(miss, page) ? (Math.min(miss.date.length, page.date.length) - 4) / 4 : 0),
  },
  otherDate: {
    label: DATE,
    value: ({ miss, page }) => flag(miss.date !== "" && page.date !== "" && !isSameDate(miss, page)),
  },
  sameNumbers: {
    label: NUMBERS,
    value: ({ miss: { numbers }, page }) =>
      numbers.length > 0 && page.numbers.join().includes(numbers.join()) ? saturate(numbers.join("").length, 4) : 0,
  },
  otherYear: {
    label: DATE,
    value: (pair) => flag(pair.miss.years.length > 0 && pair.page.years.length > 0 && !isSameYear(pair)),
  },
  variantLacking: {
    label: "A colour or size",
    value: ({ missName }) => flag(missName.lacking.some(({ variant }) => variant)),
  },
  variantAdded: {
    label: "A colour or size",
    value: ({ pageName }) => flag(pageName.lacking.some(({ variant }) => variant)),
  },
};
