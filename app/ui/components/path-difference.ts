export interface Piece {
  text: string;
  differs: boolean;
}

/** Paths too long to compare quickly are marked whole. */
const MAX_COMPARISONS = 10_000;

const wordsOf = (path: string): string[] => path.match(/%[\dA-F]{2}|[\p{L}\p{M}\p{N}]+|[^]/gu) ?? [];

/** Which words of each list are in their longest common run. Longer words count for more than separators. */
function sharedWords(a: string[], b: string[]): [Set<number>, Set<number>] {
  const [inA, inB] = [new Set<number>(), new Set<number>()];
  if (a.length * b.length > MAX_COMPARISONS) return [inA, inB];
  const best = Array.from({ length: a.length + 1 }, () => new Array<number>(b.length + 1).fill(0));
  const at = (i: number, j: number): number => best[i]?.[j] ?? 0;
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      best[i]![j] = a[i] === b[j] ? at(i + 1, j + 1) + a[i]!.length : Math.max(at(i + 1, j), at(i, j + 1));
    }
  }
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) {
      inA.add(i++);
      inB.add(j++);
    } else if (at(i + 1, j) >= at(i, j + 1)) i++;
    else j++;
  }
  return [inA, inB];
}

function piecesOf(words: string[], shared: Set<number>): Piece[] {
  const pieces: Piece[] = [];
  words.forEach((text, i) => {
    const last = pieces.at(-1);
    if (last?.differs === !shared.has(i)) last.text += text;
    else pieces.push({ text, differs: !shared.has(i) });
  });
  return pieces;
}

/** Splits two paths into the words that they share and the ones that differ. */
export function pathDifference(path: string, target: string): [Piece[], Piece[]] {
  const [a, b] = [wordsOf(path), wordsOf(target)];
  const [inA, inB] = sharedWords(a, b);
  return [piecesOf(a, inA), piecesOf(b, inB)];
}
