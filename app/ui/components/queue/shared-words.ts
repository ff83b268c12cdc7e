/** A word, or one character of a script that has no spaces. */
const WORD =
  /([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{M}\p{N}])+)/u;
/** One shorter word alone is shared by chance. */
const SHORTEST_LONE_WORD = 5;

const wordsOf = (parts: string[]): string[] => parts.filter((_, at) => at % 2 === 1).map((word) => word.toLowerCase());

/** A text in pieces, marked where the other text has the same two words in a row, or the same long word. */
export function sharedPieces(text: string, other: string): { text: string; isShared: boolean }[] {
  const parts = text.split(WORD);
  const [words, others] = [wordsOf(parts), wordsOf(other.split(WORD))];
  const known = new Set([...others, ...others.map((word, at) => `${word} ${others[at + 1]}`)]);
  const isPair = (at: number): boolean =>
    at >= 0 && at + 1 < words.length && known.has(`${words[at]} ${words[at + 1]}`);
  const isWordShared = words.map(
    (word, at) =>
      isPair(at - 1) || isPair(at) || ((word.length >= SHORTEST_LONE_WORD || words.length === 1) && known.has(word)),
  );
  const pieces: ReturnType<typeof sharedPieces> = [];
  parts.forEach((part, at) => {
    const isShared = Boolean(
      at % 2 === 1 ? isWordShared[(at - 1) / 2] : isWordShared[at / 2 - 1] && isWordShared[at / 2],
    );
    const last = pieces.at(-1);
    if (last?.isShared === isShared) last.text += part;
    else if (part) pieces.push({ text: part, isShared });
  });
  return pieces;
}
