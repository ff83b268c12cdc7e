import { pathKey } from "~client/path";
import { localeFit } from "../shape/locale";
import type { Shape } from "../shape/shape";
import { hashOf } from "../shape/terms";
import { editionsOf } from "./editions";
import type { Entry } from "./entry";

const LISTING_PAGE = /\/page[/-]?\d+(?:\.html)?$/;
const OTHER_VIEW = /\/(?:_?print|printable|amp)(?=\/|$)|[-_.](?:print|amp)(?=(?:\.html?)?$)/;
const SOURCE_FORMAT = /\.(?:md|markdown|mdx|rst|txt)$/;
const ENDING = /\/(?:index(?:\.\w+)?)?$/;
const VIEW_STANDING = -3;
/** Shorter texts are the same by chance, as on pages that only hold a list. */
const SHORTEST_COPIED_TEXT = 80;
/** More pages than this name one as their original only when a template is wrong. */
const MAX_CANONICAL_COPIES = 20;
const MAX_COPIES_COMPARED = 200;

class Families {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, id) => id);
  }

  rootOf(id: number): number {
    const { parents } = this;
    let root = id;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]!]!;
    return root;
  }

  join(a: Entry, b: Entry): void {
    this.parents[this.rootOf(a.id)] = this.rootOf(b.id);
  }

  joinBy(entries: Entry[], keyOf: (entry: Entry) => string | undefined): Map<string, Entry> {
    const firsts = new Map<string, Entry>();
    for (const entry of entries) {
      const key = keyOf(entry);
      const first = key === undefined ? undefined : firsts.get(key);
      if (first) this.join(entry, first);
      else if (key !== undefined) firsts.set(key, entry);
    }
    return firsts;
  }
}

/** A lone `/docs/print` with no title to go by is more likely a page about printing. */
function joinViews(entries: Entry[], byText: Map<string, Entry>, families: Families): void {
  const views = entries.flatMap((entry) => {
    const { text } = entry.shape;
    const isListing = LISTING_PAGE.test(text);
    if (!isListing && !OTHER_VIEW.test(text)) return [];
    const base = byText.get(text.replace(isListing ? LISTING_PAGE : OTHER_VIEW, ""));
    return base ? { entry, base, isListing } : [];
  });
  for (const { entry, base, isListing } of views) {
    const [title, baseTitle] = [entry.page.title, base.page.title];
    if (!isListing && !(title && baseTitle ? title.includes(baseTitle) : views.length > 1)) continue;
    entry.standing = VIEW_STANDING;
    families.join(entry, base);
  }
}

/** Such as `/guide.md` beside `/guide`. */
function joinSources(entries: Entry[], byText: Map<string, Entry>, families: Families): void {
  for (const entry of entries) {
    const stem = entry.shape.extension && entry.shape.text.replace(SOURCE_FORMAT, "");
    const base = stem && stem !== entry.shape.text && (byText.get(stem) ?? byText.get(`${stem}.html`));
    if (!base) continue;
    entry.standing = VIEW_STANDING;
    families.join(entry, base);
  }
}

function joinCanonicals(entries: Entry[], families: Families): void {
  const byCanonical = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { canonical, path } = entry.page;
    const key = canonical && pathKey(canonical);
    if (!key || key === pathKey(path)) continue;
    const copies = byCanonical.get(key) ?? [];
    byCanonical.set(key, copies);
    copies.push(entry);
  }
  if (byCanonical.size === 0) return;
  for (const original of entries) {
    const copies = byCanonical.get(pathKey(original.page.path)) ?? [];
    for (const copy of copies) {
      const isDoubtful = copies.length > MAX_CANONICAL_COPIES || original.shape.text === "";
      if (isDoubtful && (!copy.page.title || copy.page.title !== original.page.title)) continue;
      copy.standing = VIEW_STANDING;
      families.join(copy, original);
    }
  }
}

const contentKey = ({ page: { title, text = "" }, shape }: Entry): string | undefined =>
  text.length < SHORTEST_COPIED_TEXT ? undefined : `${shape.name} ${hashOf(title ?? "", 0)} ${hashOf(text, 0)}`;

const endingOf = ({ page }: Entry): string => ENDING.exec(page.path)?.[0] ?? "";
const hasCapitals = ({ page }: Entry): number => Number(page.path !== page.path.toLowerCase());

/** Of `/a/` and `/a/index`, the one that is spelt as most of the site's lone pages are stays. */
function mostCurrentFirst(entries: Entry[]): (a: Entry, b: Entry) => number {
  const endings = new Map<string, number>();
  for (const entry of entries) if (!entry.copies) endings.set(endingOf(entry), (endings.get(endingOf(entry)) ?? 0) + 1);
  const usualness = (entry: Entry) => endings.get(endingOf(entry)) ?? 0;
  return (a, b) =>
    b.standing - a.standing ||
    (a.shape.text === b.shape.text && a.locale === b.locale
      ? (b.page.hits ?? 0) - (a.page.hits ?? 0) || hasCapitals(a) - hasCapitals(b) || usualness(b) - usualness(a)
      : 0) ||
    a.page.path.length - b.page.path.length;
}

/** Finds the pages that are one page in another language, version or view, and notes it in their entries. */
export function linkCopies(entries: Entry[]): void {
  const editions = editionsOf(new Set(entries.map(({ shape }) => shape.folder)));
  const families = new Families(entries.length);
  const byText = families.joinBy(entries, (entry) => {
    const { folder, text, family } = entry.shape;
    // Another version of a download is another file.
    const edition = family === "page" ? editions.get(folder) : undefined;
    if (!edition) return text;
    entry.locale ||= edition.locale;
    entry.standing = edition.standing;
    return edition.common + text.slice(folder.text.length);
  });
  joinViews(entries, byText, families);
  joinSources(entries, byText, families);
  joinCanonicals(entries, families);
  families.joinBy(entries, contentKey);

  const all: Entry[][] = [];
  for (const entry of entries) {
    const root = entries[families.rootOf(entry.id)]!;
    if (root === entry) continue;
    if (!root.copies) all.push((root.copies = [root]));
    (entry.copies = root.copies).push(entry);
  }
  const versionOf = ({ shape }: Entry) => editions.get(shape.folder)?.version;
  const oldVersions = new Set<string | undefined>();
  const order = mostCurrentFirst(all.length > 0 ? entries : []);
  for (const copies of all) {
    const best = copies.sort(order)[0]!.standing;
    for (const copy of copies) if (copy.standing < best && !isView(copy)) oldVersions.add(versionOf(copy));
  }
  for (const entry of entries) if (oldVersions.has(versionOf(entry))) entry.oldVersion = versionOf(entry);
}

const isView = ({ standing }: Entry): boolean => standing === VIEW_STANDING;

export const isPaginated = ({ copies = [] }: Entry): boolean => LISTING_PAGE.test(copies.at(-1)?.shape.text ?? "");

/** In an old version of the site, which the miss does not ask for. */
export const isOutdated = ({ oldVersion }: Entry, miss: Shape): boolean =>
  oldVersion !== undefined && !`${miss.folder.text}/`.startsWith(`${oldVersion}/`);

/** Higher for the copy that serves a request better: by its locale, then as the current page, then by its folder. */
function fitOf(entry: Entry, miss: Shape, locale: string): number {
  const { segments } = entry.shape.folder;
  const isAskedFor = SOURCE_FORMAT.test(miss.leaf) && miss.extension === entry.shape.extension;
  const isCurrent = (!isView(entry) || isAskedFor) && !isOutdated(entry, miss);
  const shared = segments.reduce((count, segment) => count + Number(miss.folder.segments.includes(segment)), 0);
  return localeFit(locale, entry.locale) * 1000 + Number(isCurrent) * 100 + shared + Number(isAskedFor);
}

/** The one copy that stands for them all. Between equals that are in other languages, the one that was found does. */
export function bestCopy(
  found: Entry,
  miss: Shape,
  locale: string,
  isAllowed: (target: string) => boolean,
): Entry | undefined {
  if (!found.copies) return isAllowed(found.page.path) ? found : undefined;
  let best: Entry | undefined;
  let most = -1;
  for (const copy of [...found.copies.slice(0, MAX_COPIES_COMPARED), found]) {
    const fit = fitOf(copy, miss, locale) + (copy.locale === found.locale ? 0.5 : 0);
    if (fit > most && isAllowed(copy.page.path)) [best, most] = [copy, fit];
  }
  return best;
}
