import { trigramAt } from "../shape/likeness";
import type { Phrase, Shape } from "../shape/shape";
import { hashOf, mix } from "../shape/terms";
import { hasWord } from "../shape/words";
import { TokenIndex, TokenList, type Search } from "./token-index";

// Each kind of token is hashed from its own seed, and has its own say in the score.
const SEED = { core: 1, folder: 3, letters: 4, start: 5 };
const WEIGHT = {
  core: 2,
  id: 1.5,
  word: 1,
  folderWord: 0.6,
  folder: 0.6,
  nameInFolder: 0.4,
  letters: 0.7,
  start: 0.5,
  trigram: 0.3,
};
const MAX_TRIGRAMS = 40;
const SHORT_NAME = 8;
const START_LENGTH = 2;
const NEAREST_FOLDERS = 3;
const USUAL_TOKENS = 40;
/** How far a long path is marked down for its tokens that the search lacks. */
const LENGTH_PENALTY = 0.05;

type Take = (token: number, weight: number) => void;

/** The same for any order of the letters, so that a swap in a short name, which spoils every trigram, is found. */
function lettersHash(text: string): number {
  let value = 0;
  for (let at = 0; at < text.length; at++) value = (value + mix(text.charCodeAt(at))) | 0;
  return mix(value, SEED.letters);
}

function takePhrase({ core, words }: Phrase, take: Take): void {
  take(hashOf(core, SEED.core), WEIGHT.core);
  for (const { term, sense } of words) {
    take(term, WEIGHT.word);
    if (sense !== undefined) take(sense, WEIGHT.word);
  }
  const last = Math.min(core.length, MAX_TRIGRAMS);
  for (let end = 1; end <= last; end++) take(trigramAt(core, end) >>> 10, WEIGHT.trigram);
}

function takeShape(shape: Shape, take: Take): void {
  const { name, core, words, ids, folder } = shape;
  takePhrase(shape, take);
  const coreToken = hashOf(core, SEED.core);
  const folderToken = hashOf(folder.text, SEED.folder);
  take(folderToken, WEIGHT.folder);
  take(hashOf(name, folderToken ^ SEED.start, Math.min(name.length, START_LENGTH)), WEIGHT.start);
  if (name.length <= SHORT_NAME) take(lettersHash(name), WEIGHT.letters);
  if (name !== core) take(hashOf(name, SEED.core), WEIGHT.word);
  for (const { term } of ids) take(term, WEIGHT.id);
  for (const word of folder.words) if (!hasWord(words, word)) take(word.term, WEIGHT.folderWord);
  // A name that hundreds of folders have is told apart by these, which stay rare.
  for (const segment of folder.segments.slice(-NEAREST_FOLDERS)) take(hashOf(segment, coreToken), WEIGHT.nameInFolder);
}

function searchOf<Item>(item: Item, takeItem: (item: Item, take: Take) => void): Search {
  const search = { tokens: [] as number[], weights: [] as number[] };
  takeItem(item, (token, weight) => {
    search.tokens.push(token);
    search.weights.push(weight);
  });
  return search;
}

export const searchForShape = (shape: Shape): Search => searchOf(shape, takeShape);
export const searchForPhrase = (phrase: Phrase): Search => searchOf(phrase, takePhrase);

/** An index of paths. `otherName` gives a second name that one is also found by. */
export function indexShapes(
  shapes: Shape[],
  budget: number,
  otherName?: (id: number) => Phrase | undefined,
): TokenIndex {
  const list = new TokenList(shapes.length * USUAL_TOKENS);
  const penalties = new Float32Array(shapes.length);
  let weights = 0;
  const take: Take = (token, weight) => {
    list.add(token);
    weights += weight;
  };
  shapes.forEach((shape, id) => {
    weights = 0;
    takeShape(shape, take);
    penalties[id] = weights * LENGTH_PENALTY;
    const phrase = otherName?.(id);
    if (phrase) takePhrase(phrase, take);
    list.endItem();
  });
  return new TokenIndex(list, { budget, penalties });
}
