import type { Catalog } from "../catalog/catalog";
import { shapeOf, type Folder, type Shape } from "../shape/shape";
import { Moves, type Move } from "./moves";

const MAX_OPEN_MISSES = 20_000;
const MAX_NAMESAKES = 16;
const MAX_GUESSES = 4;

const sharedWords = (a: Shape, b: Shape): number =>
  a.folder.words.filter((word) => b.folder.words.includes(word)).length;

/** The pages of the same name whose folder is most like the miss's own. */
function guessMoves(from: Shape, catalog: Catalog): Move[] {
  const named = catalog.named(from.name);
  if (named.length === 0 || named.length > MAX_NAMESAKES) return [];
  const namesakes = named.map((group) => group[0]!.shape);
  const most = Math.max(...namesakes.map((to) => sharedWords(from, to)));
  const nearest = namesakes.filter((to) => sharedWords(from, to) === most);
  if (nearest.length > MAX_GUESSES) return [];
  const weight = 2 ** -Math.ceil(Math.log2(nearest.length));
  return nearest.map((to) => ({ from, to, weight }));
}

/** Moves that the open misses hint at, keyed by the shape's text: many names from one folder now live in another. */
export function inferMoves(openMisses: string[], catalog: Catalog): Moves {
  const moves = new Moves();
  const folders = new Map<string, Folder>();
  const step = Math.max(1, openMisses.length / MAX_OPEN_MISSES);
  for (let at = 0; at < openMisses.length; at += step) {
    const from = shapeOf(openMisses[Math.floor(at)]!, folders);
    const guesses = guessMoves(from, catalog);
    if (guesses.length > 0) moves.add(from.text, guesses);
  }
  return moves;
}
