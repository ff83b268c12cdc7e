import type { Entry } from "../catalog/catalog";
import type { Query } from "../query";
import { editsBetween, sharedStart } from "../shape/likeness";
import type { Shape } from "../shape/shape";
import { isNumber } from "../shape/words";

/** From this length, a word counts as found inside a longer one: `account` in `accountingservice`. */
const SHORTEST_INNER_WORD = 4;

/** How much of one side's words the other side has, each weighed by its rarity on the site. */
interface Overlap {
  total: number;
  inName: number;
  inFolder: number;
  anywhere: number;
  rarestFound: number;
  rarestLacking: number;
  lacking: string[];
}

/** A miss and one page, with the comparisons that several features share. */
export interface Pair {
  query: Query;
  entry: Entry;
  miss: Shape;
  page: Shape;
  isSameName: boolean;
  nameEdits: number;
  sharedTrigrams: number;
  sharedFolders: number;
  missName: Overlap;
  missFolder: Overlap;
  pageName: Overlap;
  pageFolder: Overlap;
}

const has = (words: string[], letters: string, word: string): boolean =>
  words.includes(word) || (word.length >= SHORTEST_INNER_WORD && !isNumber(word) && letters.includes(word));

function overlap(words: string[], other: Shape, { catalog }: Query): Overlap {
  const sums: Overlap = {
    total: 0,
    inName: 0,
    inFolder: 0,
    anywhere: 0,
    rarestFound: 0,
    rarestLacking: 0,
    lacking: [],
  };
  for (const word of words) {
    const rarity = catalog.rarityOf(word);
    const isInName = has(other.words, other.name, word);
    const isInFolder = has(other.folder.words, other.folder.letters, word);
    sums.total += rarity;
    if (isInName) sums.inName += rarity;
    if (isInFolder) sums.inFolder += rarity;
    if (isInName || isInFolder) {
      sums.anywhere += rarity;
      sums.rarestFound = Math.max(sums.rarestFound, rarity);
    } else {
      sums.lacking.push(word);
      sums.rarestLacking = Math.max(sums.rarestLacking, rarity);
    }
  }
  return sums;
}

export function pairOf(query: Query, entry: Entry): Pair {
  const { miss } = query;
  const page = entry.shape;
  return {
    query,
    entry,
    miss,
    page,
    isSameName: miss.name === page.name && (miss.name !== "" || miss.leaf === page.leaf),
    nameEdits: editsBetween(miss.name, page.name),
    sharedTrigrams: query.sharedTrigrams(page.name),
    sharedFolders: sharedStart(miss.folder.segments, page.folder.segments),
    missName: overlap(miss.words, page, query),
    missFolder: overlap(miss.folder.words, page, query),
    pageName: overlap(page.words, miss, query),
    pageFolder: overlap(page.folder.words, miss, query),
  };
}
