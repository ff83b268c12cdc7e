import { flag, saturate, share, type Feature } from "./feature";

const SHARED = "Shared words";
const LACKING = "Words that the page lacks";
const EXTRA = "Words that only the page has";

export const WORD_FEATURES: Record<string, Feature> = {
  missWordsInName: { label: SHARED, value: ({ missName }) => share(missName.inName, missName.total) },
  missWordsFound: {
    label: SHARED,
    isContested: true,
    value: ({ missName }) => share(missName.anywhere, missName.total),
  },
  pageWordsInName: { label: SHARED, value: ({ pageName }) => share(pageName.inName, pageName.total) },
  pageWordsFound: { label: SHARED, value: ({ pageName }) => share(pageName.anywhere, pageName.total) },
  sameWords: {
    label: SHARED,
    value: ({ missName, pageName }) =>
      flag(missName.anywhere > 0 && missName.lacking.length + pageName.lacking.length === 0),
  },
  allWords: {
    label: SHARED,
    isContested: true,
    value: ({ missName, missFolder, pageName, pageFolder }) =>
      share(
        missName.anywhere + missFolder.anywhere + pageName.anywhere + pageFolder.anywhere,
        missName.total + missFolder.total + pageName.total + pageFolder.total,
      ),
  },
  ownWordsFound: {
    label: SHARED,
    // A word that the miss's own folder repeats says nothing about which page in that folder was meant.
    value: ({ miss, missName }) => {
      const own = miss.words.filter((word) => !miss.folder.words.includes(word));
      return own.length === 0 ? 1 : own.filter((word) => !missName.lacking.includes(word)).length / own.length;
    },
  },
  rarestShared: { label: "Rare shared words", value: ({ missName }) => missName.rarestFound },
  muchShared: { label: "Rare shared words", value: ({ missName }) => saturate(missName.anywhere, 1.5) },
  rarestLacking: { label: LACKING, value: ({ missName }) => missName.rarestLacking },
  knownLacking: {
    label: LACKING,
    value: ({ missName, query }) => saturate(missName.lacking.filter((word) => query.catalog.knows(word)).length, 1),
  },
  rarestExtra: { label: EXTRA, value: ({ pageName }) => pageName.rarestLacking },
  muchExtra: { label: EXTRA, value: ({ pageName }) => saturate(pageName.total - pageName.anywhere, 1.5) },
  wordsReplaced: { label: LACKING, value: ({ missName, pageName }) => missName.rarestLacking * pageName.rarestLacking },
};
