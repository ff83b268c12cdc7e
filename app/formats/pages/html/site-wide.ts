// What one page cannot tell: which of its words the whole site repeats.
import { entryOf, increment } from "~/base/counting";
import { type PageContent, tidyContent } from "~/engine/paths/page-content";
import { spread } from "~/base/spread";
import type { Draft } from "./read-html";

export const SAMPLE_SIZE = 400;
const SEPARATOR = /(\s+(?:[|\-–—·•»«›/]|::)\s+|:\s+|\s*[|｜]\s*)/;
/** Of one language's pages. */
const SITE_WIDE_SHARE = 0.6;
/** "Page - Docs - Acme" loses two. */
const MAX_AFFIXES = 3;

function repeatedIn(pages: string[][], fewest: number): Set<string> {
  const counts = new Map<string, number>();
  for (const texts of pages) for (const text of new Set(texts)) increment(counts, text);
  const needed = Math.max(fewest, pages.length * SITE_WIDE_SHARE);
  return new Set([...counts].flatMap(([text, count]) => (count >= needed ? text : [])));
}

/** Gives a function that takes the site's name off a title, at whichever end it stands. */
function titleTrimmer(titles: string[]): (title: string) => string {
  type Cut = (parts: string[]) => string[];
  const cuts: Cut[] = [];
  let sample = [...new Set(titles)].map((title) => title.split(SEPARATOR));
  while (cuts.length < MAX_AFFIXES) {
    const split = (at: number): string[][] =>
      sample.map((parts) => (parts.length > 1 ? parts.slice(at).slice(0, 1) : []));
    // A home page is often titled with the name alone, which speaks for it too.
    const withBare = (at: number): string[][] => split(at).map((end, i) => (end.length ? end : (sample[i] ?? [])));
    const [suffixes, prefixes] = [repeatedIn(withBare(-1), 2), repeatedIn(withBare(0), 2)];
    if (suffixes.size === 0 && (prefixes.size === 0 || cuts.length > 0)) break;
    const cut: Cut = (parts) => {
      if (parts.length === 1) return parts;
      if (suffixes.has(parts.at(-1) ?? "")) return parts.slice(0, -2);
      return suffixes.size === 0 && prefixes.has(parts[0] ?? "") ? parts.slice(2) : parts;
    };
    cuts.push(cut);
    sample = sample.map(cut);
  }
  return (title) => cuts.reduce((parts, cut) => cut(parts), title.split(SEPARATOR)).join("");
}

function finisherFor(drafts: Draft[]): (draft: Draft) => PageContent {
  const trim = titleTrimmer(drafts.flatMap(({ title }) => title ?? []));
  const repeated = repeatedIn(
    drafts.map(({ blocks, headings }) => [...blocks, ...headings.map(([text]) => text)]),
    3,
  );
  return ({ title, headings, blocks, hasMain, language, canonical }) => {
    const isOwn = (text: string): boolean => Boolean(hasMain) || !repeated.has(text);
    const [ownHeadings, ownBlocks] = [headings.filter(([text]) => isOwn(text)), blocks.filter(isOwn)];
    return tidyContent({
      title: title && trim(title),
      headings: ownHeadings.map(([text]) => text),
      anchors: ownHeadings.map(([, anchor]) => anchor),
      text: ownBlocks.join(" "),
      language,
      canonical,
    });
  };
}

/** Learns from some of a site's drafts, and gives the function that makes any of them into content. */
export function siteFinisher(drafts: Draft[]): (draft: Draft) => PageContent {
  const sample = spread(drafts, SAMPLE_SIZE);
  const byLanguage = new Map<string | undefined, Draft[]>();
  for (const draft of sample) entryOf(byLanguage, draft.language, () => []).push(draft);
  const finishers = new Map(
    [...byLanguage].flatMap(([language, some]) => (some.length > 2 ? [[language, finisherFor(some)]] : [])),
  );
  const forAll = finisherFor(sample);
  return (draft) => (finishers.get(draft.language) ?? forAll)(draft);
}

/** A document has no draft. */
export function finishPages<Page extends { path: string; draft?: Draft }>(
  pages: Page[],
): (Omit<Page, "draft"> & PageContent)[] {
  const finish = siteFinisher(pages.flatMap(({ draft }) => draft ?? []));
  return pages.map(({ draft, ...page }) => ({ ...page, ...(draft && finish(draft)) }));
}
