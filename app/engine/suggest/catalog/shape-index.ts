import type { Shape } from "../shape/shape";
import { forEachToken, wordToken } from "./tokens";

const BUCKETS_PER_SHAPE = 32;
const FEWEST_BUCKET_BITS = 14;
/** Keeps a word from looking common only because the site is small. */
const IMAGINED_SHAPES = 30;
const LEAST_RARITY = 0.05;
/** How far a long path is marked down for its tokens that the query lacks. */
const LENGTH_PENALTY = 0.05;

/**
 * An inverted index of paths. A search reads the rarest tokens first and stops at a fixed budget,
 * so its cost hardly grows with the number of paths.
 */
export class ShapeIndex {
  private readonly shift: number;
  /** Bucket `b` lists its shapes in `postings`, from `starts[b]` up to `starts[b + 1]`. */
  private readonly starts: Int32Array;
  private readonly postings: Int32Array;
  private readonly penalties: Float32Array;
  private readonly scores: Float32Array;
  private readonly touched: Int32Array;
  private readonly logSize: number;

  constructor(
    shapes: Shape[],
    private readonly budget: number,
  ) {
    const bits = Math.max(FEWEST_BUCKET_BITS, Math.ceil(Math.log2(shapes.length * BUCKETS_PER_SHAPE + 1)));
    const shift = (this.shift = 32 - bits);
    const starts = (this.starts = new Int32Array(2 ** bits + 1));
    const penalties = (this.penalties = new Float32Array(shapes.length));
    this.scores = new Float32Array(shapes.length);
    this.touched = new Int32Array(shapes.length);
    this.logSize = Math.log(shapes.length + IMAGINED_SHAPES);

    let id = 0;
    const count = (token: number, weight: number) => {
      starts[token >>> shift]!++;
      penalties[id]! += weight * LENGTH_PENALTY;
    };
    for (; id < shapes.length; id++) forEachToken(shapes[id]!, count);
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket]! += starts[bucket - 1]!;
    const postings = (this.postings = new Int32Array(starts.at(-1)!));
    const place = (token: number) => void (postings[--starts[token >>> shift]!] = id);
    for (id = shapes.length - 1; id >= 0; id--) forEachToken(shapes[id]!, place);
  }

  rarityOf(word: string): number {
    return this.rarity(this.sizeOf(wordToken(word) >>> this.shift));
  }

  /** The positions of the most similar shapes, best first. */
  search(shape: Shape, limit: number): number[] {
    const terms: { bucket: number; size: number; weight: number }[] = [];
    forEachToken(shape, (token, weight) => {
      const bucket = token >>> this.shift;
      const size = this.sizeOf(bucket);
      if (size > 0) terms.push({ bucket, size, weight });
    });
    terms.sort((a, b) => a.size - b.size);

    const { scores, touched, postings } = this;
    let touchedCount = 0;
    let left = this.budget;
    for (const { bucket, size, weight } of terms) {
      if (size > left && touchedCount > 0) break;
      const gain = weight * this.rarity(size);
      const start = this.starts[bucket]!;
      for (let at = start, end = start + Math.min(size, left); at < end; at++) {
        const id = postings[at]!;
        if (scores[id] === 0) touched[touchedCount++] = id;
        scores[id]! += gain;
      }
      left -= size;
    }
    return this.takeBest(touchedCount, limit);
  }

  private rarity(count: number): number {
    return Math.max(LEAST_RARITY, 1 - Math.log(count || 1) / this.logSize);
  }

  private sizeOf(bucket: number): number {
    return this.starts[bucket + 1]! - this.starts[bucket]!;
  }

  /** Also clears the scores for the next search. */
  private takeBest(touchedCount: number, limit: number): number[] {
    const { scores, touched, penalties } = this;
    const ids: number[] = [];
    const best: number[] = [];
    let floor = -Infinity;
    for (let at = 0; at < touchedCount; at++) {
      const id = touched[at]!;
      const score = scores[id]! - penalties[id]!;
      scores[id] = 0;
      if (score <= floor) continue;
      let place = Math.min(ids.length, limit - 1);
      for (; place > 0 && best[place - 1]! < score; place--) {
        best[place] = best[place - 1]!;
        ids[place] = ids[place - 1]!;
      }
      best[place] = score;
      ids[place] = id;
      if (ids.length === limit) floor = best[limit - 1]!;
    }
    return ids;
  }
}
