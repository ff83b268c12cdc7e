import type { Query } from "../query";
import type { Pair } from "./pair";

/** Values should lie between about -1 and 1, and be 0 when the feature has nothing to say. */
export interface Feature {
  /** Shown to editors. Features with one label are shown as one piece of evidence. */
  label: string;
  value(pair: Pair): number;
  /** Also tells the model how far the page is ahead of, or behind, its best rival. */
  isContested?: boolean;
}

/** Features that are measured only for a miss that has their kind of evidence, and are 0 for any other. */
export interface FeatureGroup {
  applies?(query: Query): boolean;
  features: Record<string, Feature>;
}

/** A feature of the miss as a whole, which moves every page's score against "no page is right". */
export interface MissFeature {
  label: string;
  value(query: Query, pairs: Pair[]): number;
}

export const flag = (condition: boolean): number => (condition ? 1 : 0);

export const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

/** Maps a count to between 0 and 1; `half` gives 0.5. */
export const saturate = (count: number, half: number): number => count / (count + half);

export function count<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let total = 0;
  for (const item of items) if (test(item)) total++;
  return total;
}

export function most<Item>(items: readonly Item[], value: (item: Item) => number): number {
  let highest = 0;
  for (const item of items) highest = Math.max(highest, value(item));
  return highest;
}
