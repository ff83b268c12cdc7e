/** Strings whose lengths differ by more have nothing in common, and a stranger's long path must cost nothing. */
const MAX_LENGTH_GAP = 256;

/** Insertions, deletions and replacements between two strings. Swapping two neighbours is one edit. */
export function editDistance(a: string, b: string): number {
  if (Math.abs(a.length - b.length) > MAX_LENGTH_GAP) return Math.max(a.length, b.length);
  let older: number[] = [];
  let above: number[] = [];
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = i ? Math.min(above[j]! + 1, row[j - 1]! + 1, above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1)) : j;
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j]!, older[j - 2]! + 1);
      }
    }
    older = above;
    above = row;
  }
  return above[b.length]!;
}

/** The edit distance as a share of the longer string: 0 is identical. */
export const editShare = (a: string, b: string): number => editDistance(a, b) / Math.max(a.length, b.length, 1);
