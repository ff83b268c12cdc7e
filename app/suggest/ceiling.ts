import { isGarbage } from "./features/damage";
import { levelsAbove } from "./features/folder";
import { isRenumbered } from "./features/numbers";
import type { Pair } from "./features/pair";
import type { Shape } from "./shape/shape";

/** A fact that keeps a score down whatever the model thinks, because the labelled data is too thin to teach it. */
interface Ceiling {
  /** The model's score is scaled to lie below this. */
  score: number;
  label: string;
  applies(pair: Pair): boolean;
}

const VERSION = /\d+(?:\.\d+)+(?:[-.]?(?:alpha|beta|rc)\d*)?|(?<![a-z])v\d+(?![.\d]*\d)/g;

/** A download's version may be in its folder. A page's folder says which manual it is in, and those do move. */
const versionsOf = ({ family, text, leaf }: Shape): string[] =>
  (family === "archive" ? text : leaf).match(VERSION) ?? [];

function isOtherVersion({ miss, page }: Pair): boolean {
  const wanted = versionsOf(miss);
  if (wanted.length === 0) return false;
  const offered = versionsOf(page);
  return offered.length > 0 && wanted.some((version) => !offered.includes(version));
}

const isOnlyItsSection = (pair: Pair): boolean => levelsAbove(pair) > 0 && !pair.isSameName && !isGarbage(pair);

/** Lowest first. */
const CEILINGS: Ceiling[] = [
  { score: 0.3, label: "The path looks like a probe", applies: ({ query }) => query.isProbe },
  { score: 0.3, label: "Another version is not the same file", applies: isOtherVersion },
  { score: 0.7, label: "Another number is usually another page", applies: isRenumbered },
  { score: 0.8, label: "Only the route is known, not the page", applies: ({ entry }) => entry.template !== undefined },
  { score: 0.8, label: "A section only stands in for the page", applies: isOnlyItsSection },
];

export const ceilingOver = (pair: Pair): Ceiling | undefined => CEILINGS.find((ceiling) => ceiling.applies(pair));
