const SYLLABLES =
  "ba be bi bo cu da de di fo ga hu ja ke ki lo lu ma me mi no nu pa pe ri ro sa se si ta te to vu wa xe yo za".split(
    " ",
  );
const VOCABULARY = 30_000;

function wordAt(rank: number): string {
  let word = "";
  for (let rest = rank + SYLLABLES.length; rest > 0; rest = Math.floor(rest / SYLLABLES.length))
    word += SYLLABLES[rest % SYLLABLES.length];
  return word;
}

/** The same words for the same seed. A few are common and most are rare, as in real text. */
export function madeUpWords(seed: number, count: number): string[] {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return Array.from({ length: count }, () => {
    state = Math.imul(state ^ (state >>> 15), 0x85ebca77) + 0x6d2b79f5;
    return wordAt(Math.floor(VOCABULARY ** ((state >>> 0) / 2 ** 32)));
  });
}
