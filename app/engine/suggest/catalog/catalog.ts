import { pathKey } from "~client/path";
import { shapeOf, type Folder, type Shape } from "../shape/shape";
import type { Page } from "../types";
import { ShapeIndex } from "./shape-index";
import { startingWith } from "./sorted";
import { isTemplate, parseTemplate, type Template } from "./templates";

const SEARCH_BUDGET = 4000;
/** What follows one of these in a title is the site's name. */
const TITLE_SUFFIX = /\s[|·•–—-]\s.*/;

/** Lenient servers answer 200 to such a link, so a log teaches it as a page. */
const WITH_JUNK = /^(.+?\.(?:html?|php))[%&),;'\]]/;

/** One way to find a page: by its path, or by its title as if that were its last segment. */
export interface Entry {
  target: string;
  shape: Shape;
  hits: number;
  /** Set when the shape is made from the title. */
  title?: string;
  /** Set when the target is a template that was filled in. */
  template?: string;
}

function append<Value>(map: Map<string, Value[]>, key: string, value: Value): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

/** Of `/a` and `/a/`, the one with more hits stands for both, and `/a.html` stands for `/a.html%20junk`. */
function distinctPages(pages: Page[]): Page[] {
  const byKey = new Map<string, Page>();
  for (const page of pages) {
    const key = pathKey(page.path);
    const other = byKey.get(key);
    if (!other || (page.hits ?? 0) > (other.hits ?? 0)) byKey.set(key, page);
  }
  return [...byKey].filter(([key]) => !byKey.has(WITH_JUNK.exec(key)?.[1] ?? "")).map(([, page]) => page);
}

/** A site's pages, arranged for each way of looking one up. A group holds the pages of one shape, in all locales. */
export class Catalog {
  readonly templates: Template[] = [];
  /** The mean logarithm of a page's hits. */
  readonly usualPopularity: number;
  private readonly index: ShapeIndex;
  private readonly rarities = new Map<string, number>();
  private readonly groups: Entry[][] = [];
  private readonly byText = new Map<string, Entry[]>();
  private readonly byName = new Map<string, Entry[][]>();
  private readonly pagesUnder = new Map<string, number>();
  private readonly sortedTexts: string[];

  constructor(pages: Page[]) {
    const folders = new Map<string, Folder>();
    this.usualPopularity = pages.reduce((sum, { hits = 0 }) => sum + Math.log1p(hits), 0) / (pages.length || 1);
    const byTitle = new Map<string, Entry[]>();
    for (const { path, title, hits = 0 } of distinctPages(pages)) {
      if (isTemplate(path)) {
        this.templates.push(parseTemplate(path));
        continue;
      }
      const entry = { target: path, shape: shapeOf(path, folders), hits, title: undefined, template: undefined };
      append(this.byText, entry.shape.text, entry);
      const titled = title ? titleEntry(entry, title, folders) : undefined;
      if (titled) append(byTitle, titled.shape.text, titled);
    }
    for (const group of this.byText.values()) this.addGroup(group);
    for (const group of byTitle.values()) this.groups.push(group);
    this.sortedTexts = [...this.byText.keys()].sort();
    const shapes = this.groups.map((group) => group[0]!.shape);
    this.index = new ShapeIndex(shapes, SEARCH_BUDGET);
    const learn = (word: string) => {
      if (!this.knows(word)) this.rarities.set(word, this.index.rarityOf(word));
    };
    for (const { words } of shapes) words.forEach(learn);
    for (const { words } of folders.values()) words.forEach(learn);
  }

  similarTo(shape: Shape, limit: number): Entry[][] {
    if (this.groups.length <= limit) return this.groups;
    return this.index.search(shape, limit).map((id) => this.groups[id]!);
  }

  at(text: string): Entry[] | undefined {
    return this.byText.get(text);
  }

  named(name: string): Entry[][] {
    return this.byName.get(name) ?? [];
  }

  /** From near 0 for a word in every path, to 1 for a word in one path or none. */
  rarityOf(word: string): number {
    return this.rarities.get(word) ?? 1;
  }

  knows(word: string): boolean {
    return this.rarities.has(word);
  }

  countUnder(folder: string): number {
    return this.pagesUnder.get(folder) ?? 0;
  }

  /** The first pages, in sorted order, whose path goes on from `text`. */
  continuing(text: string, limit: number): Entry[][] {
    const longer = startingWith(this.sortedTexts, text, limit).filter((other) => other !== text);
    return longer.map((other) => this.byText.get(other)!);
  }

  private addGroup(group: Entry[]): void {
    const { name, folder } = group[0]!.shape;
    this.groups.push(group);
    append(this.byName, name, group);
    for (let text = folder.text; text; text = text.slice(0, text.lastIndexOf("/"))) {
      this.pagesUnder.set(text, this.countUnder(text) + 1);
    }
  }
}

function titleEntry(entry: Entry, fullTitle: string, folders: Map<string, Folder>): Entry | undefined {
  const title = fullTitle.replace(TITLE_SUFFIX, "");
  const { locale, folder, name, extension, family } = entry.shape;
  const shape = shapeOf(`${folder.text}/${title.replace(/[\s/]+/g, "-")}`, folders);
  if (shape.name === "" || shape.name === name) return undefined;
  return { ...entry, title, shape: { ...shape, locale, extension, family } };
}
