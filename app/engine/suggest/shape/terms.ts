import anyAscii from "any-ascii";

/** No text gives more terms than this. */
const MAX_TERMS = 1024;
const STEM_LENGTH = 6;
const SHORTEST_STEM = 3;
const MAX_LETTERS = 24;
const [A, D, E, G, I, N, O, S, U, Y, Z] = [97, 100, 101, 103, 105, 110, 111, 115, 117, 121, 122];
const [ZERO, NINE] = [48, 57];

const SPACELESS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}ー]/u;
const IN_A_WORD = /[\p{L}\p{M}\p{Nd}]/u;
const NOT_ASCII = /[^ -~]/;

/** By character: its Latin letters, `SEPARATOR`, or `IN_PAIRS` for a script that is written without spaces. */
const spellings = new Array<string | undefined>(0x10000);
const SEPARATOR = " ";
const IN_PAIRS = "=";

const latinOf = (text: string): string =>
  anyAscii(text)
    .toLowerCase()
    .replace(/[^a-z\d]/g, "");

function spellingOf(code: number): string {
  const character = String.fromCharCode(code);
  if (!IN_A_WORD.test(character)) return SEPARATOR;
  return SPACELESS.test(character) ? IN_PAIRS : latinOf(character);
}

/** The letters and digits of a word in any script, in Latin: `установка` is `ustanovka`, and `安装` is `anzhuang`. */
export const romanize = (word: string): string => (NOT_ASCII.test(word) ? latinOf(word) : word);

export const isSpaceless = (word: string): boolean => word.charCodeAt(0) > 127 && SPACELESS.test(word[0]!);

/** Spreads a number's bits. The result has 30 of them, so that it is never boxed. */
export function mix(value: number, seed = 0): number {
  const spread = Math.imul(value ^ (value >>> 16) ^ Math.imul(seed, 0x27d4eb2f), 0x85ebca6b);
  return Math.imul(spread ^ (spread >>> 13), 0xc2b2ae35) >>> 2;
}

export function hashOf(text: string, seed: number, length = text.length): number {
  let value = 0x811c9dc5 | 0;
  for (let at = 0; at < length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return mix(value, seed);
}

/** A crude stem that is always the start of its word: `configuring` and `configuration` are both `config`. */
export function stemLength(letters: Uint8Array, length: number): number {
  if (length <= SHORTEST_STEM) return length;
  if (length > STEM_LENGTH + 2) return STEM_LENGTH;
  const last = letters[length - 1];
  const second = letters[length - 2];
  const third = letters[length - 3];
  let ending = last === E || last === S || last === Y ? 1 : 0;
  if (second === E && (last === S || last === D)) ending = third === I && last === S ? 3 : 2;
  else if (third === I && second === N && last === G) ending = 3;
  return Math.min(STEM_LENGTH, length - ending < SHORTEST_STEM ? length : length - ending);
}

/** Reads text a character at a time and makes no strings, since all of a site's text passes through it. */
class Scanner {
  private readonly terms = new Int32Array(MAX_TERMS);
  private readonly letters = new Uint8Array(MAX_LETTERS);
  private count = 0;
  private length = 0;
  private isNumber = false;

  scan(text: string): Int32Array {
    this.count = 0;
    let previous = 0;
    let run = 0;
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      const spelling = code < 128 ? "" : (spellings[code] ??= spellingOf(code));
      if (spelling === IN_PAIRS) {
        this.endWord();
        if (run++ > 0) this.emit(mix(previous, code));
        previous = code;
        continue;
      }
      if (run === 1) this.emit(mix(previous));
      run = 0;
      if (code < 128) this.take(code);
      else for (let letter = 0; letter < spelling.length; letter++) this.take(spelling.charCodeAt(letter));
    }
    return this.terms.subarray(0, this.count);
  }

  private take(code: number): void {
    const { letters } = this;
    const lower = code | 32;
    if (lower >= A && lower <= Z) {
      if (this.isNumber) this.endWord();
      const before = this.length > 0 ? letters[this.length - 1] : 0;
      // `ü` is written as both `u` and `ue`.
      if (lower === E && (before === A || before === O || before === U)) return;
      if (this.length < MAX_LETTERS) letters[this.length++] = lower;
    } else if (code >= ZERO && code <= NINE) {
      if (!this.isNumber) this.endWord();
      this.isNumber = true;
      if (this.length === 1 && letters[0] === ZERO) this.length = 0;
      if (this.length < MAX_LETTERS) letters[this.length++] = code;
    } else this.endWord();
  }

  private endWord(): void {
    const { letters, length } = this;
    if (length === 0) return;
    let value = 0x811c9dc5 | 0;
    const end = this.isNumber ? length : stemLength(letters, length);
    for (let at = 0; at < end; at++) value = Math.imul(value ^ letters[at]!, 0x01000193);
    this.emit(mix(value));
    this.length = 0;
    this.isNumber = false;
  }

  private emit(term: number): void {
    if (this.count < MAX_TERMS) this.terms[this.count++] = term;
  }
}

const scanner = new Scanner();

/**
 * A number for each word of a text, in order, which is the same for its other endings, cases, accents and scripts.
 * Where a script has no spaces, each two characters are a word. The list holds until the next call.
 */
export const termsOf = (text: string): Int32Array => scanner.scan(text);
