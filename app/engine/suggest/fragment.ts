import type { Pair } from "./features/pair";

/** How like a heading the former title, a link's text or the path's name must be. */
const LEAST_LIKENESS = 0.7;

export interface Merger {
  heading: string;
  /** Undefined when the heading has no anchor, or the page's anchors are unknown. */
  fragment: string | undefined;
}

/** The heading that the missing page became, if one fits it better than the page's own title or name does. */
export function mergerOf({ content, entry: { page }, isSameCore }: Pair): Merger | undefined {
  if (!content || isSameCore) return undefined;
  const matches = [content.formerTitle, content.link, content.name];
  const asTitle = Math.max(...matches.map(({ inTitle, ofTitle }) => (inTitle + ofTitle) / 2));
  const best = matches.find(({ heading }) => heading >= LEAST_LIKENESS && heading > asTitle);
  return best && { heading: page.headings![best.headingAt]!, fragment: page.anchors?.[best.headingAt] || undefined };
}
