import { counted } from "~/base/words";
import { isCutShort, isGarbage, trailingText } from "./features/damage";
import { levelsAbove } from "./features/folder";
import { hasOtherNumbers } from "./features/numbers";
import type { Pair } from "./features/pair";
import { movedPart } from "./lessons/moves";
import { editsBetween } from "./shape/likeness";
import { splitWords } from "./shape/words";

const MAX_QUOTED_LENGTH = 48;
const MAX_QUOTED_WORDS = 3;
const MAX_TYPOS = 2;
const NEAR_PATH_SHARE = 0.15;
const NEAR_PRECEDENT = 0.6;
/** Fewer other misses than this are no pattern. */
const FEWEST_OTHER_MISSES = 2;

/** Says why in words, or nothing if it is not this kind of likeness. */
type Reason = (pair: Pair) => string | false | undefined;

const shortened = (text: string): string =>
  text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
const visible = (text: string): string =>
  shortened(text)
    .replace(/\p{Cs}/gu, "")
    .replace(/\p{C}/gu, encodeURIComponent);
const quoted = (text: string): string => `"${visible(text)}"`;
const folderName = (text: string): string => visible(text) || "/";

function support({ page, query }: Pair): string {
  const approved = query.approved.landings.get(page.folder.text)?.count ?? 0;
  if (approved > 0) return `, like ${counted(approved, "approved redirect")}`;
  const inferred = Math.floor(query.inferred.landings.get(page.folder.text)?.count ?? 0);
  return inferred >= FEWEST_OTHER_MISSES ? `, like ${inferred} other misses` : "";
}

/** How the folder differs, to follow what is said of the name. */
function where(pair: Pair): string {
  const { miss, page, query } = pair;
  if (miss.folder.text === page.folder.text) return "";
  const hint = query.approved.landings.get(page.folder.text) ?? query.inferred.landings.get(page.folder.text);
  const { from, to } = hint ?? movedPart(miss.folder, page.folder);
  return `, moved from ${folderName(from)} to ${folderName(to)}${support(pair)}`;
}

function ending({ miss, page }: Pair): string {
  if (miss.extension === page.extension) return "";
  if (page.extension === "") return ` without .${miss.extension}`;
  return miss.extension === "" ? ` with .${page.extension}` : ` with .${page.extension} for .${miss.extension}`;
}

function samePath({ miss, page }: Pair): string | false {
  if (miss.text !== page.text) return false;
  if (miss.locale === page.locale) return "same path but for letter case, accents, slashes or an index file";
  return page.locale ? `same path, under /${page.locale}` : `same path without /${miss.locale}`;
}

function sameName(pair: Pair): string | false {
  if (!pair.isSameName) return false;
  if (levelsAbove(pair) > 0) return "same name as a section that the path is in";
  const differences = ending(pair) + where(pair);
  return differences ? `same name${differences}` : "same name but for punctuation";
}

function folderTypo({ miss, page, isSameName }: Pair): string | false {
  if (!isSameName || miss.leaf !== page.leaf || miss.folder.text === page.folder.text) return false;
  const { from, to } = movedPart(miss.folder, page.folder);
  const isTypo = editsBetween(from, to) === 1 && from.replace(/\d/g, "") !== to.replace(/\d/g, "");
  return isTypo && `same name, with ${folderName(to)} for ${folderName(from)}`;
}

function typo(pair: Pair): string | false {
  const { miss, page, nameEdits } = pair;
  if (nameEdits > MAX_TYPOS || nameEdits * 2 >= page.name.length) return false;
  return `${counted(nameEdits, "letter")} off: ${quoted(page.leaf)} for ${quoted(miss.leaf)}${where(pair)}`;
}

function nearPath({ miss, page }: Pair): string | false {
  const edits = editsBetween(miss.text, page.text);
  return edits <= page.text.length * NEAR_PATH_SHARE && `the whole path is ${counted(edits, "character")} off`;
}

function precedent({ page, query }: Pair): string | undefined {
  const similar = query.precedents.find(({ to, likeness }) => to?.text === page.text && likeness >= NEAR_PRECEDENT);
  return similar && `like the approved redirect from ${visible(similar.from.path)}`;
}

function sharedWords(pair: Pair): string | false {
  const { miss, page, missName, query } = pair;
  const stems = miss.words.filter((stem) => !missName.lacking.includes(stem));
  stems.sort((a, b) => query.catalog.rarityOf(b) - query.catalog.rarityOf(a));
  const spelt = splitWords(page.text);
  const words = stems
    .slice(0, MAX_QUOTED_WORDS)
    .map((stem) => quoted(spelt.find((word) => word.startsWith(stem)) ?? stem));
  return (
    words.length > 0 &&
    `shares ${words.join(", ")}${miss.folder.text === page.folder.text ? ", in the same folder" : ""}`
  );
}

/** The first that applies is given. */
const REASONS: Reason[] = [
  ({ entry }) => entry.template && `fits the route ${entry.template}`,
  ({ entry }) => entry.title && `like the page's title, ${quoted(entry.title)}`,
  samePath,
  ({ page }) => page.text === "" && "the home page",
  (pair) => isGarbage(pair) && `same path without ${quoted(trailingText(pair))} at the end`,
  (pair) => !pair.query.approved.landings.has(pair.page.folder.text) && folderTypo(pair),
  sameName,
  (pair) => isCutShort(pair) && `the path is cut short after ${quoted(pair.miss.leaf)}`,
  (pair) =>
    hasOtherNumbers(pair) && pair.missName.anywhere > 0 && `similar name, but other numbers: ${quoted(pair.page.leaf)}`,
  typo,
  nearPath,
  precedent,
  (pair) => levelsAbove(pair) > 0 && "a section that the path is in",
  sharedWords,
  ({ page, query }) =>
    query.approved.landings.has(page.text) && "the section that approved redirects moved its folder to",
  ({ miss, page }) => miss.folder.text !== "" && miss.folder.text === page.folder.text && "in the same folder",
];

/** Why a page is suggested, in words that an editor can check against the two paths. */
export function reasonFor(pair: Pair): string {
  for (const reason of REASONS) {
    const text = reason(pair);
    if (text) return text;
  }
  return "a loosely similar path";
}
