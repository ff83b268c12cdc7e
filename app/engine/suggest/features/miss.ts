import type { Hints } from "../lessons/hints";
import { SAME_NAME } from "../lessons/moves";
import { shareOf } from "../lessons/tally";
import { count, flag, most, saturate, share, type MissFeature } from "./feature";

const PATH = "The kind of path";
const RIVALS = "Other pages that fit";
const FOLDER = "What became of its folder";
const KNOWN = "More is known of it, so more must match";

const keptNames = ({ changes }: Hints): number => shareOf(changes.near ?? changes.section, SAME_NAME);

export const MISS_FEATURES: Record<string, MissFeature> = {
  nameLength: { label: PATH, value: ({ miss }) => saturate(miss.core.length, 10) },
  nameWords: { label: PATH, value: ({ miss }) => saturate(miss.words.length, 3) },
  isGeneric: { label: PATH, value: ({ isGeneric }) => flag(isGeneric) },
  atTop: { label: PATH, value: ({ miss }) => flag(miss.folder.text === "") },
  isFile: { label: PATH, value: ({ miss }) => flag(miss.family !== "page") },
  isView: { label: PATH, value: ({ view }) => flag(view !== "") },
  isProbe: { label: PATH, value: ({ isProbe }) => flag(isProbe) },
  hasNumbers: { label: PATH, value: ({ miss }) => flag(miss.numbers.length > 0) },
  isOnlyNumber: { label: PATH, value: ({ miss }) => flag(miss.words.every(({ isNumber }) => isNumber)) },
  unknownWords: {
    label: "Words that no page has",
    value: ({ miss: { words } }) =>
      share(
        count(words, ({ pages }) => pages === 0),
        words.length,
      ),
  },
  liveFolder: { label: FOLDER, value: ({ miss, catalog }) => flag(catalog.countUnder(miss.folder.text) > 0) },
  hasNamesake: { label: RIVALS, value: (_, pairs) => flag(pairs.some(({ isSameCore }) => isSameCore)) },
  namesakes: {
    label: RIVALS,
    value: ({ miss, catalog }) => saturate(Math.max(0, catalog.named(miss.core).length - 1), 2),
  },
  approvedFromFolder: { label: FOLDER, value: ({ approved }) => saturate(approved.patterns.near?.total ?? 0, 3) },
  approvedKeptNames: { label: FOLDER, value: ({ approved }) => keptNames(approved) },
  inferredFromFolder: { label: FOLDER, value: ({ inferred }) => saturate(inferred.changes.near?.total ?? 0, 5) },
  inferredKeptNames: { label: FOLDER, value: ({ inferred }) => keptNames(inferred) },
  inferredAllKeptNames: { label: FOLDER, value: ({ inferred }) => shareOf(inferred.changes.all, SAME_NAME) },
  gonePrecedent: {
    label: "A similar path is gone",
    value: ({ precedents }) => most(precedents, (p) => (p.to ? 0 : p.likeness ** 3)),
  },
  hasFormer: { label: KNOWN, value: ({ former }) => flag(former !== undefined) },
  canCompareText: {
    label: KNOWN,
    value: ({ former }, pairs) =>
      pairs.some(({ entry }) => entry.page.text) ? saturate(former?.page.text?.length ?? 0, 100) : 0,
  },
  hasLinks: { label: KNOWN, value: ({ links }) => flag(links.length > 0) },
};
