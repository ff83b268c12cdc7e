import type { Rule } from "~client/table";
import type { StrategySettings } from "./settings";

export interface Page {
  /** A live path, or a template such as `/blog/:slug`. */
  path: string;
  title?: string | null;
  hits?: number;
}

export interface Decision {
  path: string;
  target: string | null;
  outcome: "approved" | "rejected" | "gone";
}

export interface Override {
  type: "pin" | "ban" | "ignore" | "threshold";
  /** A rule source; for a threshold, a path prefix. */
  source: string;
  target: string | null;
  threshold: number | null;
}

export interface SuggesterInput {
  pages: Page[];
  rules?: Rule[];
  /** What people decided, oldest first. */
  decisions?: Decision[];
  overrides?: Override[];
  openMisses?: string[];
  settings?: StrategySettings;
}

export interface Suggestion {
  target: string;
  /** The probability that the target is right. */
  score: number;
  reason: string;
}

export interface Evidence {
  label: string;
  /** Positive speaks for the target, negative against it. */
  weight: number;
}

export interface Ranked extends Suggestion {
  /** Worked out only when someone asks. */
  evidence(): Evidence[];
}

/** Gives the best targets for a path, best first, among those that are allowed. */
export type Strategy = (path: string, isAllowed: (target: string) => boolean) => Ranked[];

export const MAX_SUGGESTIONS = 5;
