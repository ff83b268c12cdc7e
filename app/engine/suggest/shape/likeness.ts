import { distance } from "fastest-levenshtein";

type Sequence = string | readonly string[];

export function sharedStart(a: Sequence, b: Sequence): number {
  const most = Math.min(a.length, b.length);
  let count = 0;
  while (count < most && a[count] === b[count]) count++;
  return count;
}

export function sharedEnd(a: Sequence, b: Sequence): number {
  const most = Math.min(a.length, b.length);
  let count = 0;
  while (count < most && a[a.length - 1 - count] === b[b.length - 1 - count]) count++;
  return count;
}

/** Levenshtein distance, except that two neighbours swapped are one edit when nothing else differs. */
export function editsBetween(a: string, b: string): number {
  if (a === b) return 0;
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  const at = sharedStart(a, b);
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2) ? 1 : 2;
}

export const likeness = (a: string, b: string, edits = editsBetween(a, b)): number =>
  1 - edits / Math.max(a.length, b.length, 1);

const TRIGRAM_BITS = 12;

/** A number for the three letters that end at `end`. The text's two ends count as letters. */
export function trigramAt(text: string, end: number): number {
  const first = end >= 2 ? text.charCodeAt(end - 2) : 0;
  const last = end < text.length ? text.charCodeAt(end) : 0;
  return Math.imul((first << 20) ^ (text.charCodeAt(end - 1) << 10) ^ last, 0x9e3779b1);
}

/** Makes a function that counts how many of a text's trigrams are also in `text`, wherever they stand. */
function trigramCounter(text: string): (other: string) => number {
  const bits = new Array<number>(2 ** (TRIGRAM_BITS - 4)).fill(0);
  for (let end = 1; end <= text.length; end++) {
    const slot = trigramAt(text, end) >>> (32 - TRIGRAM_BITS);
    bits[slot >> 4]! |= 1 << (slot & 15);
  }
  return (other) => {
    let count = 0;
    for (let end = 1; end <= other.length; end++) {
      const slot = trigramAt(other, end) >>> (32 - TRIGRAM_BITS);
      count += (bits[slot >> 4]! >> (slot & 15)) & 1;
    }
    return Math.min(count, text.length);
  };
}

/** Makes a function that gives the share of trigrams that `text` and another have in common, from 0 to 1. */
export function trigramLikeness(text: string): (other: string) => number {
  const count = trigramCounter(text);
  return (other) => (2 * count(other)) / (text.length + other.length || 1);
}

/** Whether the letters of `short` all come in `long`, in order. */
export function isSubsequence(short: string, long: string): boolean {
  let found = 0;
  for (let at = 0; at < long.length && found < short.length; at++) {
    if (long.charCodeAt(at) === short.charCodeAt(found)) found++;
  }
  return found === short.length;
}
