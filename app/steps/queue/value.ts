import type { Kind } from "~/engine/paths/classify";

/** A crawler's hit is worth this much of a person's. */
const BOT_WEIGHT = 0.1;
const TIER = 2 ** 40;

/** People before bots, then pages before assets, with probes last; within each, by hits. */
export function valueOf(kind: Kind, people: number, hits: number): number {
  const tier = kind === "probe" ? 0 : 1 + (people > 0 ? 2 : 0) + (kind === "page" ? 1 : 0);
  return tier * TIER + people + (hits - people) * BOT_WEIGHT;
}

/** The value of two misses together: the higher tier, with the hits of both. */
export const addValues = (a: number, b: number): number => Math.max(a, b) + (Math.min(a, b) % TIER);
