import type { Catalog } from "./catalog/catalog";
import type { Entry } from "./catalog/entry";
import { searchForPhrase, searchForShape } from "./catalog/tokens";
import type { Clues } from "./clues";
import type { ContentMatch, Reading } from "./content/reading";
import { trigramLikeness } from "./shape/likeness";
import { hasWord } from "./shape/words";

const LIMITS = { byPath: 16, byTitle: 3, byWords: 10, byText: 10 };
/** A like name, a title or an id says a little less than the same name does. */
const NEAR_NAME_FIT = 0.97;
const TITLE_FIT = 0.9;
const ID_FIT = 0.8;
const SHORTEST_ID = 4;
const SHORTEST_PART = 6;

/** The pages that the indexes give for a miss, with each list's best first. */
export function lookUp(catalog: Catalog, { miss, former, links }: Clues, reading: Reading | undefined): Entry[][] {
  const titles = [reading ? undefined : former?.title, links[0]].flatMap((title) => (title?.core ? title : []));
  return [
    reading?.pagesWithText(LIMITS.byText) ?? [],
    reading?.pagesWithWords(LIMITS.byWords) ?? [],
    catalog.similarTo(searchForShape(miss), LIMITS.byPath),
    ...titles.map((title) => catalog.similarTo(searchForPhrase(title), LIMITS.byTitle).slice(0, LIMITS.byTitle)),
  ];
}

/** Rough measures, from 0 to 1, of how well a page fits a miss. Misses are compared with each other by these. */
export class Fit {
  readonly likeName: (core: string) => number;
  readonly likeFormerTitle: (core: string) => number;

  constructor(
    private readonly catalog: Catalog,
    private readonly clues: Clues,
  ) {
    const title = clues.former?.title.core;
    this.likeName = trigramLikeness(clues.miss.core);
    this.likeFormerTitle = title ? trigramLikeness(title) : () => 0;
  }

  byName(entry: Entry): number {
    const { miss } = this.clues;
    const { name, core, ids } = entry.shape;
    if (name === miss.name) return 1;
    const hasId = miss.ids.some((id) => id.pages === 1 && id.stem.length >= SHORTEST_ID && hasWord(ids, id));
    const byTitle = TITLE_FIT * this.likeName(this.catalog.titleCoreOf(entry));
    const likeness = this.likeName(core);
    const isPart =
      Math.min(core.length, miss.core.length) >= SHORTEST_PART &&
      (core.includes(miss.core) || miss.core.includes(core));
    return Math.max(NEAR_NAME_FIT * (isPart ? (1 + likeness) / 2 : likeness), byTitle, hasId ? ID_FIT : 0);
  }

  byContent(entry: Entry, match: ContentMatch | undefined): number {
    if (!this.clues.former) return 0;
    const title = this.likeFormerTitle(this.catalog.titleCoreOf(entry) || entry.shape.core);
    const text = match?.whole ?? 0;
    return 0.75 * Math.max(title * TITLE_FIT, text) + 0.25 * Math.min(title, text);
  }
}
