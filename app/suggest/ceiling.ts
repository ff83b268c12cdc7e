import { isGarbage } from "./features/damage";
import { levelsAbove } from "./features/folder";
import { hasOtherNumbers } from "./features/numbers";
import type { Pair } from "./features/pair";

/** A fact that keeps a score down whatever the model thinks, because the labelled data is too thin to teach it. */
interface Ceiling {
  /** The model's score is scaled to lie below this. */
  score: number;
  label: string;
  applies(pair: Pair): boolean;
}

const VERSION = /\d\.\d|(?:^|[^a-z])v\d/;

const isOtherVersion = (pair: Pair): boolean =>
  VERSION.test(pair.miss.leaf) && VERSION.test(pair.page.leaf) && hasOtherNumbers(pair);

const isOnlyItsSection = (pair: Pair): boolean => levelsAbove(pair) > 0 && !pair.isSameName && !isGarbage(pair);

/** Lowest first. */
const CEILINGS: Ceiling[] = [
  { score: 0.3, label: "The path looks like a probe", applies: ({ query }) => query.isProbe },
  { score: 0.3, label: "Another version is not the same file", applies: isOtherVersion },
  { score: 0.8, label: "Only the route is known, not the page", applies: ({ entry }) => entry.template !== undefined },
  { score: 0.8, label: "A section only stands in for the page", applies: isOnlyItsSection },
];

export const ceilingOver = (pair: Pair): Ceiling | undefined => CEILINGS.find((ceiling) => ceiling.applies(pair));
