import { hashOf, isSpaceless, romanize, stemLength, termsOf } from "./terms";
import { senseOf, SMALL_WORDS, variantOf, type Variant } from "./vocabulary";

const WORD =
  /\p{Nd}+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー]+|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}])+/gu;
const ASCII_WORD = /\d+|[a-z]+/g;
const NOT_ASCII = /[^ -~]/;
const ID_SEED = 9;
const encoder = new TextEncoder();
const scratch = new Uint8Array(16);

/** A word of a path. A site's pages share one for all its forms, which counts the pages that have it. */
export interface Word {
  term: number;
  /** As it was first seen. */
  spelling: string;
  /** The start of it, in the letters of a `core`. */
  stem: string;
  isNumber: boolean;
  isSmall: boolean;
  variant: Variant | undefined;
  /** The same for its synonyms, if it has any. */
  sense: number | undefined;
  pages: number;
  /** From near 0 for a word in every path, to 1 for a word in one path or none. */
  rarity: number;
}

/** The runs of letters and of digits in lower-case text. */
export const splitWords = (text: string): string[] => text.match(NOT_ASCII.test(text) ? WORD : ASCII_WORD) ?? [];

/** `ü` is written as both `u` and `ue`. */
export const withoutUmlauts = (letters: string): string => letters.replace(/([aou])e+/g, "$1");

const newWord = (term: number, spelling: string, stem: string): Word => ({
  term,
  spelling,
  stem,
  isNumber: stem.charCodeAt(0) <= 57,
  isSmall: SMALL_WORDS.has(term),
  variant: variantOf(term),
  sense: senseOf(term),
  pages: 0,
  rarity: 1,
});

function stemOf(spelling: string): string {
  const letters = withoutUmlauts(romanize(spelling));
  if (isSpaceless(spelling) || letters.charCodeAt(0) <= 57) return letters;
  return letters.slice(0, stemLength(scratch, encoder.encodeInto(letters, scratch).written));
}

/** A site's words. It grows only until it is closed, so misses leave nothing in it. */
export class Words {
  private readonly bySpelling = new Map<string, Word[]>();
  private readonly byTerm = new Map<number, Word>();
  private isClosed = false;

  /** One word for a run of letters, or one for each two characters where the script has no spaces. */
  of(run: string): Word[] {
    let words = this.bySpelling.get(run);
    if (words) return words;
    const isInPairs = isSpaceless(run);
    words = Array.from(termsOf(run), (term, at) => {
      const spelling = isInPairs ? run.slice(at, at + 2) : run;
      return this.byTerm.get(term) ?? this.keep(newWord(term, spelling, stemOf(spelling)));
    });
    if (!this.isClosed) this.bySpelling.set(run, words);
    return words;
  }

  id(spelling: string): Word {
    const term = hashOf(spelling, ID_SEED);
    return this.byTerm.get(term) ?? this.keep(newWord(term, spelling, spelling));
  }

  close(rarityOf: (pages: number) => number): void {
    this.isClosed = true;
    for (const word of this.byTerm.values()) word.rarity = rarityOf(word.pages);
  }

  private keep(word: Word): Word {
    if (!this.isClosed) this.byTerm.set(word.term, word);
    return word;
  }
}

export function hasWord(words: readonly Word[], { term }: Word): boolean {
  for (let at = 0; at < words.length; at++) if (words[at]!.term === term) return true;
  return false;
}
