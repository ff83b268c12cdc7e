import { sharedEnd } from "../shape/likeness";
import type { Folder, Shape } from "../shape/shape";
import { Tally } from "./tally";

export interface Move {
  from: Shape;
  to: Shape;
  /** A power of two, so that taking a move out again leaves no rounding error. */
  weight: number;
}

export const DROPPED = "-";
export const SAME_NAME = "=";
const MAX_CHANGED_WORDS = 6;

/** A folder and those above it, nearest first, down to "". */
export function foldersAbove(text: string): string[] {
  const folders = [text];
  for (let rest = text; rest;) folders.push((rest = rest.slice(0, rest.lastIndexOf("/"))));
  return folders;
}

/** What moved, leaving out what went along: `/v1/api` to `/guides/api` is `/v1` to `/guides`. */
export function movedPart(from: Folder, to: Folder): { from: string; to: string } {
  let kept = 0;
  for (let back = sharedEnd(from.segments, to.segments); back > 0; back--) kept += from.segments.at(-back)!.length + 1;
  return { from: from.text.slice(0, from.text.length - kept), to: to.text.slice(0, to.text.length - kept) };
}

const allWords = ({ words, folder }: Shape): string[] => [...words, ...folder.words.filter((w) => !words.includes(w))];

/** What a set of redirects, approved or guessed, shows about how this site's paths change. */
export class Moves {
  /** From a folder, to the folders that its paths went to. */
  readonly folders = new Tally();
  /** From a folder, to what took its place in the paths anywhere under it. */
  readonly prefixes = new Tally();
  /** From a folder, to whether its paths kept their name. */
  readonly keptNames = new Tally();
  readonly extensions = new Tally();
  /** From a word, to the words that came in when it was dropped. */
  readonly words = new Tally();
  /** In the one context "": the words that targets' names gained. */
  readonly addedWords = new Tally();
  /** In the one context "": the targets. */
  readonly targets = new Tally();
  private readonly bySource = new Map<string, Move[]>();

  add(key: string, moves: Move[]): void {
    if (this.bySource.has(key)) return;
    this.bySource.set(key, moves);
    for (const move of moves) this.count(move, move.weight);
  }

  /** Does the work as if the moves of one source were unknown, so that no path is its own evidence. */
  without<Result>(key: string, work: () => Result): Result {
    const own = this.bySource.get(key) ?? [];
    for (const move of own) this.count(move, -move.weight);
    try {
      return work();
    } finally {
      for (const move of own) this.count(move, move.weight);
    }
  }

  private count({ from, to }: Move, weight: number): void {
    this.folders.add(from.folder.text, [to.folder.text], weight);
    this.keptNames.add(from.folder.text, from.name === to.name ? [SAME_NAME] : [], weight);
    this.extensions.add(from.extension, [to.extension], weight);
    this.targets.add("", [to.text], weight);
    const moved = movedPart(from.folder, to.folder);
    for (const folder of foldersAbove(from.folder.text)) {
      const rest = folder.length >= moved.from.length ? [moved.to + folder.slice(moved.from.length)] : [];
      this.prefixes.add(folder, rest, weight);
    }
    const [before, after] = [allWords(from), allWords(to)];
    const added = after.filter((word) => !before.includes(word)).slice(0, MAX_CHANGED_WORDS);
    const replacements = [DROPPED, ...added];
    for (const word of before) this.words.add(word, after.includes(word) ? [] : replacements, weight);
    const addedToName = added.filter((word) => to.words.includes(word));
    this.addedWords.add("", addedToName, weight);
  }
}
