import { counted, percent } from "~/base/words";
import { hasSameTitle, linkLikeness } from "./features/content";
import { isCutShort, isGarbage, trailingText } from "./features/damage";
import { levelsAbove } from "./features/folder";
import { countAlike } from "./features/lessons";
import { hasOtherNumbers } from "./features/numbers";
import type { Pair } from "./features/pair";
import { synonymOf } from "./features/words";
import { mergerOf } from "./fragment";
import { movedPart } from "./lessons/moves";
import { countOf } from "./lessons/tally";
import { editsBetween } from "./shape/likeness";
import { splitWords } from "./shape/words";

const MAX_QUOTED_LENGTH = 60;
const MAX_QUOTED_WORDS = 3;
const MAX_TYPOS = 2;
const NEAR_PATH_SHARE = 0.15;
const NEAR_PRECEDENT = 0.6;
/** Fewer other misses than this are no pattern. */
const FEWEST_OTHER_MISSES = 2;
/** The shares, of a text or of a phrase, from which each is worth telling. */
const TELLING = { text: 0.25, topic: 0.3, headings: 0.5, phrase: 0.6, words: 0.75 };

/**
 * Says why in words, or nothing if it is not this kind of likeness.
 * It names nothing but the miss and the page, since a visitor may see it.
 */
type Reason = (pair: Pair) => string | false | undefined;

const shortened = (text: string): string =>
  text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
const visible = (text: string): string =>
  shortened(text)
    .replace(/\p{Cs}/gu, "")
    .replace(/\p{C}/gu, encodeURIComponent);
const quoted = (text: string): string => `"${visible(text)}"`;
const folderName = (text: string): string => visible(text) || "/";
const titleOf = ({ query, entry }: Pair): string => quoted(query.catalog.titleOf(entry));

function support(pair: Pair): string {
  const { approved, inferred } = pair.query;
  const [approvals, others] = [approved, inferred].map((hints) =>
    Math.floor(Math.max(hints.landings.get(pair.page.folder.text)?.count ?? 0, countAlike(pair, hints))),
  );
  if (approvals) return `, like ${counted(approvals, "approved redirect")}`;
  return others! >= FEWEST_OTHER_MISSES ? `, like ${others} other misses` : "";
}

/** How the folder differs, to follow what is said of the name. */
function where(pair: Pair): string {
  const { miss, page, query } = pair;
  if (miss.folder.text === page.folder.text) return "";
  const hint = query.approved.landings.get(page.folder.text) ?? query.inferred.landings.get(page.folder.text);
  const { from, to } = hint ?? movedPart(miss.folder, page.folder);
  if (miss.path.includes("?")) return `, now in ${folderName(page.folder.text)}${support(pair)}`;
  return `, moved from ${folderName(from)} to ${folderName(to)}${support(pair)}`;
}

function ending({ miss, page }: Pair): string {
  if (miss.extension === page.extension) return "";
  if (page.extension === "") return ` without .${miss.extension}`;
  return miss.extension === "" ? ` with .${page.extension}` : ` with .${page.extension} for .${miss.extension}`;
}

function samePath({ miss, page, query }: Pair): string | false {
  if (miss.text !== page.text) return false;
  if (query.view) return `same path without ${quoted(query.view)} at the end`;
  if (miss.locale === page.locale) return "same path but for letter case, accents, slashes or an index file";
  return page.locale ? `same path, under /${page.locale}` : `same path without /${miss.locale}`;
}

/** What the page has of the former page, to follow "this page". */
function inheritance(pair: Pair): string | undefined {
  const { content, query } = pair;
  const merger = mergerOf(pair);
  const parts = [
    hasSameTitle(pair) && "the same title",
    merger && `the heading ${quoted(merger.heading)}`,
    content && content.keptText >= TELLING.text
      ? `${percent(content.keptText)} of its text`
      : content && content.sameHeadings >= TELLING.headings && "most of its headings",
  ].filter(Boolean);
  if (parts.length > 0) return `has ${parts.join(" and ")}`;
  if (pair.isSameCore) return undefined;
  if (query.fit.likeFormerTitle(pair.titleCore) >= TELLING.phrase) return `is titled ${titleOf(pair)}`;
  if (query.fit.likeFormerTitle(pair.page.core) >= TELLING.phrase) return `is named ${quoted(pair.page.leaf)}`;
  return content && content.whole >= TELLING.topic ? "uses many of its words" : undefined;
}

function formerPage(pair: Pair): string | undefined {
  const title = pair.query.former?.title.text;
  const likeness = title === undefined ? undefined : inheritance(pair);
  return likeness && `${title ? `was titled ${quoted(title)}` : "was a page"}; this page ${likeness}`;
}

function sameName(pair: Pair): string | false {
  const { miss, page, isSameName } = pair;
  if (!pair.isSameCore || hasOtherNumbers(pair)) return false;
  if (levelsAbove(pair) > 0) return "same name as a section that the path is in";
  const differences = ending(pair) + where(pair);
  if (isSameName) return differences ? `same name${differences}` : "same name but for punctuation or script";
  return `same name but for ${miss.numbers.join() === page.numbers.join() ? "small words or spelling" : "a date or id"}${where(pair)}`;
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
  const allowed = page.text.length * NEAR_PATH_SHARE;
  if (Math.abs(miss.text.length - page.text.length) > allowed) return false;
  const edits = editsBetween(miss.text, page.text);
  return edits <= allowed && `the whole path is ${counted(edits, "character")} off`;
}

function link(pair: Pair): string | false {
  const { query, titleCore, page } = pair;
  const likeness = linkLikeness(pair);
  const at = query.likeLinks.findIndex((like) => like(titleCore) === likeness || like(page.core) === likeness);
  if (likeness < TELLING.phrase) return false;
  const likePage =
    query.likeLinks[at]!(titleCore) === likeness ? `titled ${titleOf(pair)}` : `named ${quoted(page.leaf)}`;
  return `a link calls it ${quoted(query.links[at]!.text)}; this page is ${likePage}`;
}

function likeTitle(pair: Pair): string | false {
  const likeness = Math.max(pair.query.fit.likeName(pair.titleCore), pair.content?.name.inTitle ?? 0);
  return likeness >= TELLING.phrase && likeness > pair.coreLikeness && `like the page's title, ${titleOf(pair)}`;
}

function heading(pair: Pair): string | undefined {
  const merger = mergerOf(pair);
  return merger && `like the page's heading ${quoted(merger.heading)}`;
}

function precedent({ page, query }: Pair): string | false {
  const nearby = Math.floor(countOf(query.approved.nearTargets, page.text));
  if (query.precedents.some(({ to, likeness }) => to?.text === page.text && likeness >= NEAR_PRECEDENT)) {
    return "a similar path was approved to go here";
  }
  return nearby > 1 && `${nearby} paths near it were approved to go here`;
}

function similarName(pair: Pair): string | false {
  const { miss, page, missName, pageName } = pair;
  if (missName.inName === 0) return false;
  if (missName.lacking.length === 0) return `${quoted(page.leaf)} has every word of the old name${where(pair)}`;
  if (pageName.lacking.length === 0) return `${quoted(page.leaf)} is the old name, shortened${where(pair)}`;
  return pair.coreLikeness >= TELLING.phrase && `${quoted(page.leaf)} rewords ${quoted(miss.leaf)}${where(pair)}`;
}

function synonym(pair: Pair): string | undefined {
  for (const word of pair.missName.lacking) {
    const other = synonymOf(word, pair);
    if (other) return `${quoted(other.spelling)} is another word for ${quoted(word.spelling)}${where(pair)}`;
  }
  return undefined;
}

function sharedTopic({ miss, page, missName }: Pair): string | false {
  const spelt = splitWords(miss.leaf);
  const words = miss.words
    .filter((word) => !word.isSmall && !missName.lacking.includes(word))
    .sort((a, b) => b.rarity - a.rarity)
    .flatMap(({ stem, spelling }) =>
      miss.leaf.includes(spelling) ? spelling : (spelt.find((run) => run.startsWith(stem)) ?? []),
    )
    .slice(0, MAX_QUOTED_WORDS);
  const place = miss.folder.text === page.folder.text ? ", in the same folder" : "";
  return words.length > 0 && `also about ${words.map(quoted).join(" and ")}${place}`;
}

/** The first that applies is given. */
const REASONS: Reason[] = [
  ({ entry }) => entry.template && `fits the route ${entry.template}`,
  samePath,
  formerPage,
  ({ page }) => page.text === "" && "the home page",
  (pair) => isGarbage(pair) && `same path without ${quoted(trailingText(pair))} at the end`,
  (pair) => !pair.query.approved.landings.has(pair.page.folder.text) && folderTypo(pair),
  sameName,
  (pair) => isCutShort(pair) && `the path is cut short after ${quoted(pair.miss.leaf)}`,
  ({ sharedId }) => sharedId?.pages === 1 && `the only page with ${quoted(sharedId.spelling)} in its path`,
  link,
  (pair) =>
    hasOtherNumbers(pair) && pair.missName.anywhere > 0 && `similar name, but other numbers: ${quoted(pair.page.leaf)}`,
  typo,
  nearPath,
  likeTitle,
  heading,
  precedent,
  (pair) => levelsAbove(pair) > 0 && "a section that the path is in",
  similarName,
  synonym,
  sharedTopic,
  ({ content }) => content && content.name.anywhere >= TELLING.words && "the page's text has the words of the path",
  ({ page, query }) =>
    query.approved.landings.has(page.text) && "the section that approved redirects moved its folder to",
  ({ miss, page }) => miss.folder.text !== "" && miss.folder.text === page.folder.text && "in the same folder",
];

export const NO_REASON = "a loosely similar path";

/** Why a page is suggested, in words that an editor can check. */
export function reasonFor(pair: Pair): string {
  for (const reason of REASONS) {
    const text = reason(pair);
    if (text) return text;
  }
  return NO_REASON;
}
