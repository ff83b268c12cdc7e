// Dates and ids label a name, and a new platform adds or drops them freely.

const DATE = /(?<!\d)(?:19|20)\d\d[-_.]?(?:0[1-9]|1[0-2])[-_.]?[0-3]\d(?!\d)/;
const LEADING_ID = /^(?!(?:19|20)\d\d\D)(?:\d+|[a-z]\d{4,})[-_,:](?=\D)/;
const TRAILING_ID =
  /[-_,.](?:(?:[pcai]|id|pid|sku|art|ref)[-_]?\d{2,}|(?!(?:19|20)\d\d$)\d{4,}|(?=[a-f]*\d)[\da-f]{8,32})$/;
const ID_SEGMENT = /^(?!(?:19|20)\d\d(?:\.|$))[a-z]{0,3}[-_]?\d{4,}[a-z]?(?:\.[a-z]{2,5})?$/;
const CODE = /(?<![a-z])[a-z]*\d[a-z\d]*/g;
const YEAR = /(?<!\d)(?:19|20)\d\d(?!\d)/g;
const LONG_NUMBER = /\d{4,}/g;
const MONTH_AND_DAY = /(?<!\d)((?:19|20)\d\d)[-_./]?(0[1-9]|1[0-2])(?:[-_./]?([0-3]\d))?(?!\d)/;
const SHORT_ID = /^[1-9]\d{0,2}$|(?<=^|\/)[1-9]\d\d(?=[-_/]\D|$)|(?<=-(?:p|id)-?)[1-9]\d\d$/;
const MAX_IDS = 6;
const NONE: never[] = [];

/** `2011-10-16-some-title` and `some-title-p-1234` are both `some-title`. */
export function withoutLabels(stem: string): string {
  const bare = stem.replace(DATE, "").replace(LEADING_ID, "").replace(TRAILING_ID, "");
  return /[^\d\W_]|[^ -~]/.test(bare) ? bare : stem;
}

export const isIdSegment = (segment: string): boolean => ID_SEGMENT.test(segment);

export const yearsIn = (text: string): string[] => text.match(YEAR) ?? NONE;

/** Such as `201104` or `20110416`; "" if the text has no date. */
export const dateIn = (text: string): string => MONTH_AND_DAY.exec(text)?.slice(1).join("") ?? "";

/** `1.25.0` and `1.25` are one version. */
export const plainVersion = (version: string): string => version.replace(/(?<=\.\d+)\.0$/, "");

/** The numbers and codes that may tell one page from all others. A short number must stand as a label. */
export function idsIn(text: string): string[] {
  const ids = new Set<string>();
  const label = SHORT_ID.exec(text)?.[0];
  if (label) ids.add(label);
  for (const code of text.replace(DATE, "").match(CODE) ?? NONE) {
    if (code.length >= 4 && /[a-z]/.test(code)) ids.add(code);
    for (const number of code.match(LONG_NUMBER) ?? NONE) {
      if (yearsIn(number).length === 0) ids.add(number.replace(/^0+(?=\d)/, ""));
    }
  }
  return [...ids].slice(-MAX_IDS);
}
