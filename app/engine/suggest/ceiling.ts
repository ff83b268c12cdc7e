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

/** A name this long is one article, whatever date it is filed under. */
const UNMISTAKABLE_NAME = 16;

const withoutDigits = (text: string): string => text.replace(/\d+/g, "#");

/** Such as `/2019/report` and `/2018/report`, unless approved redirects have made that very move. */
const isInRenumberedFolder = ({ miss, page, query }: Pair): boolean =>
  miss.name.length < UNMISTAKABLE_NAME &&
  miss.folder.text !== page.folder.text &&
  !query.approved.landings.has(page.folder.text) &&
  withoutDigits(miss.folder.text) === withoutDigits(page.folder.text);

/** What a page loads is of no use in another kind: an image cannot stand in for a style sheet. */
const isOtherKindOfFile = ({ miss, page }: Pair): boolean =>
  miss.family !== page.family && (miss.family === "code" || miss.family === "image");

const isOnlyItsSection = (pair: Pair): boolean => levelsAbove(pair) > 0 && !pair.isSameName && !isGarbage(pair);

/** Lowest first. */
const CEILINGS: Ceiling[] = [
  { score: 0.3, label: "The path looks like a probe", applies: ({ query }) => query.isProbe },
  { score: 0.3, label: "Another version is not the same file", applies: isOtherVersion },
  { score: 0.7, label: "Another kind of file", applies: isOtherKindOfFile },
  {
    score: 0.7,
    label: "Another number is usually another page",
    applies: (pair) => isRenumbered(pair) || isInRenumberedFolder(pair),
  },
  { score: 0.8, label: "Only the route is known, not the page", applies: ({ entry }) => entry.template !== undefined },
  { score: 0.8, label: "A section only stands in for the page", applies: isOnlyItsSection },
];

export const ceilingOver = (pair: Pair): Ceiling | undefined => CEILINGS.find((ceiling) => ceiling.applies(pair));
