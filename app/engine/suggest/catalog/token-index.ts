const FEWEST_BITS = 16;
const MOST_BITS = 22;
/** Keeps a token from looking common only because the site is small. */
const IMAGINED_ITEMS = 30;
const LEAST_RARITY = 0.05;
const MAX_QUERY_TOKENS = 1024;

/** From near 0 for what all items have, to 1 for what one has, or none. */
export const rarityAmong = (items: number, count: number): number =>
  Math.max(LEAST_RARITY, 1 - Math.log(count || 1) / Math.log(items + IMAGINED_ITEMS));

/** The tokens of many items, end to end. Only a token's lowest 22 bits are indexed. */
export class TokenList {
  tokens: Int32Array;
  length = 0;
  /** Where each item's tokens start, and where the last one's end. */
  readonly starts = [0];

  constructor(expected: number) {
    this.tokens = new Int32Array(Math.max(64, Math.ceil(expected)));
  }

  add(token: number): void {
    if (this.length === this.tokens.length) {
      const grown = new Int32Array(Math.ceil(this.length * 1.5));
      grown.set(this.tokens);
      this.tokens = grown;
    }
    this.tokens[this.length++] = token;
  }

  endItem(): void {
    this.starts.push(this.length);
  }
}

export interface Search {
  tokens: ArrayLike<number>;
  weights: ArrayLike<number>;
}

export interface Hit {
  id: number;
  score: number;
}

interface Options {
  /** The most postings that one search reads. */
  budget: number;
  /** By item: what is taken off its score. */
  penalties?: ArrayLike<number>;
  /** By item: a search gives only the best of each group. */
  groups?: ArrayLike<number>;
}

/**
 * An inverted index. A search reads the rarest tokens first and stops at a fixed budget,
 * so its cost hardly grows with the number of items.
 */
export class TokenIndex {
  /** A token's bucket is `token & mask`. */
  private readonly mask: number;
  /** By bucket: how many items have it. */
  private readonly counts: Int32Array;
  /** By bucket: where its items start in `postings`. At most `budget` of them are listed. */
  private readonly starts: Int32Array;
  private readonly postings: Int32Array;
  private readonly rarityByCount: Float32Array;
  private readonly scores: Float32Array;
  private readonly touched: Int32Array;
  private readonly order = new Int32Array(MAX_QUERY_TOKENS);

  constructor(
    list: TokenList,
    private readonly options: Options,
  ) {
    const items = list.starts.length - 1;
    const bits = Math.min(MOST_BITS, Math.max(FEWEST_BITS, Math.ceil(Math.log2(list.length + 1))));
    this.mask = 2 ** bits - 1;
    this.counts = new Int32Array(2 ** bits);
    this.starts = new Int32Array(2 ** bits);
    this.scores = new Float32Array(items);
    this.touched = new Int32Array(items);
    this.rarityByCount = new Float32Array(items + 1).map((_, count) => rarityAmong(items, count));
    this.postings = new Int32Array(this.count(list));
    this.fill(list);
  }

  rarityOf(token: number): number {
    return this.rarityByCount[this.counts[token & this.mask]!]!;
  }

  /** The items that share most with the search, best first. */
  search({ tokens, weights }: Search, limit: number): Hit[] {
    const { scores, touched, postings, counts, mask } = this;
    let left = this.options.budget;
    let terms = 0;
    for (let at = 0; at < Math.min(tokens.length, MAX_QUERY_TOKENS); at++) {
      const count = counts[tokens[at]! & mask]!;
      if (count > 0) this.order[terms++] = Math.min(count, left + 1) * MAX_QUERY_TOKENS + at;
    }
    let touchedCount = 0;
    for (const packed of this.order.subarray(0, terms).sort()) {
      const bucket = tokens[packed % MAX_QUERY_TOKENS]! & mask;
      const count = counts[bucket]!;
      if (count > left && touchedCount > 0) break;
      const gain = weights[packed % MAX_QUERY_TOKENS]! * this.rarityByCount[count]!;
      const start = this.starts[bucket]!;
      for (let at = start, end = start + Math.min(count, left); at < end; at++) {
        const id = postings[at]!;
        if (scores[id] === 0) touched[touchedCount++] = id;
        scores[id]! += gain;
      }
      left -= count;
    }
    return this.takeBest(touchedCount, limit);
  }

  /** Gives the number of postings, and leaves each of `starts` at the start of its bucket. */
  private count({ tokens, starts: itemStarts }: TokenList): number {
    const { counts, starts, mask } = this;
    // For now `starts` holds the last item that had the bucket, so that a repeat is not counted.
    for (let item = 1; item < itemStarts.length; item++) {
      for (let at = itemStarts[item - 1]!, end = itemStarts[item]!; at < end; at++) {
        const bucket = tokens[at]! & mask;
        if (starts[bucket] !== item) counts[bucket]!++;
        starts[bucket] = item;
      }
    }
    let total = 0;
    for (let bucket = 0; bucket <= mask; bucket++) {
      starts[bucket] = total;
      total += Math.min(counts[bucket]!, this.options.budget);
    }
    return total;
  }

  private fill({ tokens, starts: itemStarts }: TokenList): void {
    const { starts, postings, mask } = this;
    const { budget } = this.options;
    const filled = new Uint16Array(mask + 1);
    for (let id = 0; id < itemStarts.length - 1; id++) {
      for (let at = itemStarts[id]!, end = itemStarts[id + 1]!; at < end; at++) {
        const bucket = tokens[at]! & mask;
        const count = filled[bucket]!;
        if (count === budget) continue;
        const place = starts[bucket]! + count;
        if (count > 0 && postings[place - 1] === id) continue;
        postings[place] = id;
        filled[bucket] = count + 1;
      }
    }
  }

  /** Also clears the scores for the next search. */
  private takeBest(touchedCount: number, limit: number): Hit[] {
    const { scores, touched } = this;
    const { penalties, groups } = this.options;
    const hits: Hit[] = [];
    let floor = -Infinity;
    for (let at = 0; at < touchedCount; at++) {
      const id = touched[at]!;
      const score = scores[id]! - (penalties ? penalties[id]! : 0);
      scores[id] = 0;
      if (score <= floor) continue;
      let place = 0;
      while (place < hits.length && (!groups || groups[hits[place]!.id] !== groups[id])) place++;
      if (place < hits.length && hits[place]!.score >= score) continue;
      for (place = Math.min(place, limit - 1); place > 0 && hits[place - 1]!.score < score; place--) {
        hits[place] = hits[place - 1]!;
      }
      hits[place] = { id, score };
      if (hits.length === limit) floor = hits[limit - 1]!.score;
    }
    return hits;
  }
}
