const MAX_WORDS = 24;
const STEM_LENGTH = 6;
const SHORTEST_STEM = 3;
const WORD = /\p{N}+|[\p{L}\p{M}]+/gu;
const ASCII_WORD = /\d+|[a-z]+/g;
const NOT_ASCII = /[^ -~]/;
const ENDING = /(?:ies|ing|ed|es|[esy])$/;

export const isNumber = (word: string): boolean => word.charCodeAt(0) <= 57;

/** A crude stem that is always a prefix of its word: `configuring` and `configuration` are both `config`. */
function stemOf(word: string): string {
  if (word.length <= SHORTEST_STEM || isNumber(word)) return word;
  const bare = word.length > STEM_LENGTH + 2 ? word : word.replace(ENDING, "");
  return (bare.length < SHORTEST_STEM ? word : bare).slice(0, STEM_LENGTH);
}

/** The runs of letters and of digits in lower-case text. */
export const splitWords = (text: string): string[] => text.match(NOT_ASCII.test(text) ? WORD : ASCII_WORD) ?? [];

export function distinctStems(words: string[]): string[] {
  const stems: string[] = [];
  for (const word of words) {
    const stem = stemOf(word);
    if (stems.length < MAX_WORDS && !stems.includes(stem)) stems.push(stem);
  }
  return stems;
}
