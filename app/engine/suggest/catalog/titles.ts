import { spread } from "~/base/spread";
import { MAX_TITLE_LENGTH } from "~/engine/paths/page-content";
import type { Page } from "../types";

const AFTER_BAR = /\s[|·•]\s.*|｜.*/s;
const LAST_PART = /(?:\s(?:[–—-]|::)\s|_)(?!.*(?:\s(?:[–—-]|::)\s|_)).+$/s;
const TITLES_COMPARED = 200;
const FEWEST_TITLES = 3;

const beforeBar = (title: string): string => title.slice(0, MAX_TITLE_LENGTH).replace(AFTER_BAR, "");

/** Makes a function that takes the site's name off a title. What follows a dash is that only if most titles end so. */
export function titleTrimmer(pages: Page[]): (title: string) => string {
  const titles = spread(pages, TITLES_COMPARED).flatMap(({ title }) => (title ? beforeBar(title) : []));
  const counts = new Map<string, number>();
  for (const title of titles) {
    const ending = LAST_PART.exec(title)?.[0];
    if (ending) counts.set(ending, (counts.get(ending) ?? 0) + 1);
  }
  const suffix = [...counts].find(([, count]) => count >= FEWEST_TITLES && count * 2 > titles.length)?.[0];
  return (fullTitle) => {
    const title = beforeBar(fullTitle);
    return suffix && title.endsWith(suffix) ? title.slice(0, -suffix.length) : title;
  };
}
