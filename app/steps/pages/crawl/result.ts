import { counted, formatNumber } from "~/base/words";
import { CRAWL_SKIPS, type CrawlSkip } from "~/formats/pages/crawl/visit";

export interface CrawlResult {
  pages: number;
  /** Pages that are new, or whose content is. */
  changed: number;
  vanished: number;
  /** The missing paths that the site links to. */
  brokenLinks: number;
  /** By a key of CRAWL_SKIPS. */
  skipped: Record<string, number>;
  warnings: string[];
}

export function describeCrawl({ pages, changed, vanished, brokenLinks, skipped }: CrawlResult): string {
  const reasons = Object.entries(skipped).map(
    ([reason, count]) => `${formatNumber(count)} ${CRAWL_SKIPS[reason as CrawlSkip]}`,
  );
  return [
    `Found ${counted(pages, "page")}, ${formatNumber(changed)} of them new or changed.`,
    vanished > 0 && `${counted(vanished, "page has", "pages have")} vanished.`,
    brokenLinks > 0 ? `The site links to ${counted(brokenLinks, "missing page")}.` : "No link is broken.",
    reasons.length > 0 && `Addresses left out: ${reasons.join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
