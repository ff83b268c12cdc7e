import { editsBetween } from "../shape/likeness";
import { flag, saturate, share, type Feature } from "./feature";
import type { Pair } from "./pair";

const CUT = "The path is cut short";
const GARBAGE = "Stray text at the end";
const WHOLE = "Nearly the same path";
const MAX_TYPOS = 3;
const STRAY_PUNCTUATION = /^\/?(?:[^\p{L}\p{N}/_.-]|[_.-]+$)/u;
/** What engines and broken scripts put after a page's address, but which may also be a page's own name. */
const ADD_ON = /^\/(?:embed|print|null|undefined)$/;

export const isCutShort = ({ miss, page }: Pair): boolean =>
  miss.text !== "" && page.text.length > miss.text.length && page.text.startsWith(miss.text);

/** What the miss has after the whole of the page's path, if anything. */
export const trailingText = ({ miss, page }: Pair): string =>
  page.text !== "" && miss.text.startsWith(page.text) ? miss.text.slice(page.text.length) : "";

/** Punctuation from the text around a link, or whatever follows an extension, as opposed to a longer name. */
export function isGarbage(pair: Pair): boolean {
  const rest = trailingText(pair);
  return rest !== "" && (pair.page.extension !== "" || STRAY_PUNCTUATION.test(rest) || ADD_ON.test(rest));
}

export const DAMAGE_FEATURES: Record<string, Feature> = {
  samePath: {
    label: WHOLE,
    value: ({ miss, page, isSameName }) => flag(isSameName && miss.folder.letters === page.folder.letters),
  },
  fewEdits: {
    label: WHOLE,
    value: ({ miss, page }) => {
      const [a, b] = [miss.folder.letters.length + miss.name.length, page.folder.letters.length + page.name.length];
      if (Math.abs(a - b) > MAX_TYPOS) return 0;
      const edits = editsBetween(miss.folder.letters + miss.name, page.folder.letters + page.name);
      return Math.max(0, 1 - edits / (MAX_TYPOS + 1));
    },
  },
  cutShort: { label: CUT, value: (pair) => flag(isCutShort(pair)) },
  onlyContinuation: { label: CUT, value: (pair) => (isCutShort(pair) ? share(1, pair.query.continuations.length) : 0) },
  cutInsideWord: {
    label: CUT,
    value: (pair) => flag(isCutShort(pair) && /[a-z]/.test(pair.page.text[pair.miss.text.length]!)),
  },
  cutInExtension: {
    label: CUT,
    value: (pair) =>
      flag(isCutShort(pair) && pair.page.text.length - pair.miss.text.length <= pair.page.extension.length),
  },
  onlyEnding: {
    label: CUT,
    value: (pair) => {
      if (!isCutShort(pair) || pair.page.text[pair.miss.text.length] === "/") return 0;
      // The pages under a section start as it does, and are no rivals to it.
      const rivals = pair.query.continuations.filter(({ shape }) => shape.folder.text === pair.miss.folder.text);
      return (
        flag(rivals.length === 1 && pair.page.folder.text === pair.miss.folder.text) *
        saturate(pair.miss.text.length, 6)
      );
    },
  },
  trailingText: {
    label: GARBAGE,
    value: (pair) => (trailingText(pair) ? 1 - saturate(trailingText(pair).length, 8) : 0),
  },
  garbage: { label: GARBAGE, value: (pair) => flag(isGarbage(pair)) },
};
