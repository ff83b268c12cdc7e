import { trigramAt } from "../shape/likeness";
import type { Shape } from "../shape/shape";

// Each kind of token is hashed from its own seed, and has its own say in the score.
const SEED = { name: 1, word: 2, folder: 3, letters: 4, start: 5 };
const WEIGHT = { name: 2, word: 1, folderWord: 0.6, folder: 0.6, nameInFolder: 0.4, letters: 0.7, start: 0.5 };
const TRIGRAMS_WEIGHT = 0.3;
const MAX_TRIGRAMS = 40;
const SHORT_NAME = 8;
const START_LENGTH = 2;
const NEAREST_FOLDERS = 3;

function hash(text: string, seed: number, length = text.length): number {
  let value = Math.imul(seed, 0x811c9dc5);
  for (let at = 0; at < length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(value ^ (value >>> 15), 0x9e3779b1);
}

/** The same for any order of the letters, so that a swap in a short name, which spoils every trigram, is found. */
function lettersHash(text: string): number {
  let value = SEED.letters;
  for (let at = 0; at < text.length; at++) value = (value + Math.imul(text.charCodeAt(at) ** 3, 0x85ebca6b)) | 0;
  return Math.imul(value ^ (value >>> 15), 0x9e3779b1);
}

export const wordToken = (word: string): number => hash(word, SEED.word);

/** Calls `take` with each hashed token that a path can be found by. */
export function forEachToken({ name, words, folder }: Shape, take: (token: number, weight: number) => void): void {
  const nameToken = hash(name, SEED.name);
  const folderToken = hash(folder.text, SEED.folder);
  take(nameToken, WEIGHT.name);
  take(folderToken, WEIGHT.folder);
  take(hash(name, folderToken ^ SEED.start, Math.min(name.length, START_LENGTH)), WEIGHT.start);
  if (name.length <= SHORT_NAME) take(lettersHash(name), WEIGHT.letters);
  for (const word of words) take(wordToken(word), WEIGHT.word);
  for (const word of folder.words) if (!words.includes(word)) take(wordToken(word), WEIGHT.folderWord);
  // A name that hundreds of folders have is told apart by these, which stay rare.
  for (const segment of folder.segments.slice(-NEAREST_FOLDERS)) take(hash(segment, nameToken), WEIGHT.nameInFolder);
  const last = Math.min(name.length, MAX_TRIGRAMS);
  for (let end = 1; end <= last; end++) take(trigramAt(name, end), TRIGRAMS_WEIGHT);
}
