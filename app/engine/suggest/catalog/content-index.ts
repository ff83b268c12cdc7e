import { MAX_HEADINGS, MAX_TEXT_LENGTH, MAX_TITLE_LENGTH, type PageContent } from "~/engine/paths/page-content";
import { originalOf, type Entry } from "./entry";
import { TokenIndex, TokenList, type Search } from "./token-index";
import { mix, termsOf } from "../shape/terms";
import { SMALL_WORDS } from "../shape/vocabulary";

const SEARCH_BUDGET = 2000;
const CHARACTERS_PER_TOKEN = 6;
/** One in this many pairs of words is indexed. They stay rare on a site where every single word is common. */
const PAIRS_PER_SAMPLE = 8;
const MAX_HEADING_TERMS = 16;
const MAX_TEXT_TERMS = 250;
const SEED = { title: 11, line: 12 };

/** A token is a term in its low bits, then one of these kinds, then its rarity once the index is built. */
export const TERM = 2 ** 22 - 1;
export const KINDS = 3 << 22;
const RARITY_SHIFT = 24;
const RARITY_STEPS = 127;
export const KIND = {
  /** A word of the title or of a heading. */
  inLine: 0,
  /** Stands for a whole title or heading, and ends it. The title comes first. */
  line: 1 << 22,
  inText: 2 << 22,
  /** Only there to be searched for. */
  key: 3 << 22,
};

export const rarityIn = (token: number): number => (token >> RARITY_SHIFT) / RARITY_STEPS;

/** The same for a title, a heading and a slug with the same words, in any order. */
export function lineToken(terms: Iterable<number>): number {
  let sum = 0;
  for (const term of terms) if (!SMALL_WORDS.has(term)) sum = (sum + term) | 0;
  return mix(sum, SEED.line);
}

export const titleToken = (term: number): number => mix(term & TERM, SEED.title);

export const textTerms = (text = ""): Int32Array => termsOf(text.slice(0, MAX_TEXT_LENGTH));

/** By term: the last part that had it, so that a part lists it once. */
const seenIn = new Int32Array(2 ** 16);
let part = 0;

function addTerms(list: TokenList, terms: Int32Array, kind: number, limit: number): void {
  part = (part + 1) & 0xffff;
  const end = list.length + limit;
  for (let at = 0; at < terms.length && list.length < end; at++) {
    const term = terms[at]!;
    const stamp = (term & ~0xffff) | part;
    if (seenIn[term & 0xffff] === stamp || SMALL_WORDS.has(term)) continue;
    seenIn[term & 0xffff] = stamp;
    list.add((term & TERM) | kind);
  }
}

function addLine(list: TokenList, line: string): void {
  const terms = termsOf(line.slice(0, MAX_TITLE_LENGTH));
  addTerms(list, terms, KIND.inLine, MAX_HEADING_TERMS);
  list.add((lineToken(terms) & TERM) | KIND.line);
}

/** Adds a page's tokens as one item: its title, each heading, its text, then its keys. */
export function addContent(list: TokenList, title: string, { headings = [], text }: PageContent): void {
  const start = list.length;
  addLine(list, title);
  const titleEnd = list.length - 1;
  for (const heading of headings.slice(0, MAX_HEADINGS)) addLine(list, heading);
  const terms = textTerms(text);
  addTerms(list, terms, KIND.inText, MAX_TEXT_TERMS);
  for (let at = 1; at < Math.min(terms.length, MAX_TEXT_TERMS); at++) {
    const pair = mix(terms[at - 1]!, terms[at]);
    if ((pair >>> 22) % PAIRS_PER_SAMPLE === 0) list.add((pair & TERM) | KIND.key);
  }
  for (let at = start; at < titleEnd; at++) list.add((titleToken(list.tokens[at]!) & TERM) | KIND.key);
  list.endItem();
}

const lengthOf = ({ page: { title = "", headings = [], text = "" } }: Entry): number =>
  headings.reduce((sum, { length }) => sum + length, 2 * title.length + Math.min(text.length, MAX_TEXT_LENGTH));

/** What the live pages say, as tokens: to find pages by, and to compare with a miss without reading them again. */
export class ContentIndex {
  /** Each entry is the item of its `id`. */
  readonly list: TokenList;
  readonly index: TokenIndex;

  constructor(
    private readonly entries: Entry[],
    trimTitle: (title: string) => string,
  ) {
    this.list = new TokenList(entries.reduce((sum, entry) => sum + lengthOf(entry) / CHARACTERS_PER_TOKEN + 1, 0));
    for (const { page } of entries) addContent(this.list, trimTitle(page.title ?? ""), page);
    const groups = Int32Array.from(entries, (entry) => originalOf(entry).id);
    this.index = new TokenIndex(this.list, { budget: SEARCH_BUDGET, groups });
    // Beside its term, a rarity is read in order. In the index, each would be a trip to main memory.
    const { tokens, length } = this.list;
    for (let at = 0; at < length; at++)
      tokens[at]! |= Math.round(this.index.rarityOf(tokens[at]!) * RARITY_STEPS) << RARITY_SHIFT;
  }

  /** Best first, with one of each page's copies. */
  similarTo(search: Search, limit: number): Entry[] {
    return this.index.search(search, limit).map(({ id }) => this.entries[id]!);
  }
}
