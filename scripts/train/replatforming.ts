// Shops and magazines that moved to another platform. The labelled sites have no shop.
import { pathKey } from "~client/path";
import type { Settled } from "~/engine/suggest/lessons/precedents";
import type { Page } from "~/engine/suggest/types";
import { reworded } from "./corruptions";
import type { Random } from "./random";
import { linkTextsTo, withDetail, type Scenario } from "./scenarios";

const SIZES = [5, 12, 30, 80, 250];
const CASES = 30;
const COLOURS = ["black", "white", "red", "blue", "green", "grey", "navy"];
const SIZE_NAMES = ["s", "m", "l", "xl", "small", "large"];
const VIEWS = ["/amp/", "/feed/", "/print", "/embed/"];

/** A product or an article. */
interface Item {
  slug: string;
  title: string;
  text: string;
  id: number;
  /** Year, month and day. */
  date: string[];
  section: string;
  subsection: string;
}

/** How one platform makes an address of an item, and of a section. */
type Scheme = [(item: Item) => string, (section: string) => string];

const SHOP_SCHEMES: Scheme[] = [
  [({ slug }) => `/products/${slug}`, (name) => `/collections/${name}`],
  [({ slug }) => `/product/${slug}/`, (name) => `/product-category/${name}/`],
  [({ slug }) => `/${slug}.html`, (name) => `/${name}.html`],
  [({ slug }) => `/${slug}/`, (name) => `/${name}/`],
  [({ slug, section, subsection }) => `/${section}/${subsection}/${slug}.html`, (name) => `/${name}.html`],
  [({ slug, section }) => `/shop/${section}/${slug}`, (name) => `/shop/${name}`],
  [({ slug, id }) => `/${slug}-p-${id}.html`, (name) => `/${name}-c-${name.length * 7}.html`],
  [({ slug, id, section }) => `/${section}/${id}-${slug}.html`, (name) => `/${name.length * 3}-${name}`],
  [({ slug, id }) => `/${slug}/p/${id}`, (name) => `/c/${name}`],
  [({ slug, id }) => `/item/${id}/${slug.replaceAll("-", "_")}`, (name) => `/category/${name}`],
  [({ id }) => `/product.php?id=${id}`, (name) => `/list.php?category=${name}`],
];

const MAGAZINE_SCHEMES: Scheme[] = [
  [({ slug, date }) => `/${date.join("/")}/${slug}/`, (name) => `/category/${name}/`],
  [({ slug, date }) => `/${date[0]}/${date[1]}/${slug}.html`, (name) => `/search/label/${name}`],
  [({ slug, date }) => `/articles/${date.join("-")}-${slug}/`, (name) => `/topics/${name}/`],
  [({ slug }) => `/blog/${slug}`, (name) => `/blog/tag/${name}`],
  [({ slug }) => `/${slug}/`, (name) => `/tag/${name}/`],
  [({ slug, section }) => `/${section}/${slug}`, (name) => `/${name}`],
  [({ slug, id, section }) => `/${section}/${id}/${slug}`, (name) => `/${name}/`],
  [({ slug, id, section }) => `/${section}/${slug}-${id}`, (name) => `/section/${name}`],
  [({ slug, id }) => `/news/${id}-${slug}`, (name) => `/news/${name}`],
  [({ slug, id }) => `/story/${id}/${slug}/`, (name) => `/sections/${name}`],
  [({ id }) => `/news/${id}`, (name) => `/rubric/${name}`],
];

const ID_SCHEMES: Scheme[] = [
  [({ id }) => `/?p=${id}`, (name) => `/?category_name=${name}`],
  [({ id }) => `/node/${id}`, (name) => `/taxonomy/${name}`],
  [({ id, section }) => `/${section}/${id}.html`, (name) => `/${name}/index.html`],
];

class Writer {
  constructor(
    private readonly words: string[],
    private readonly random: Random,
  ) {}

  /** The first words of the list are the most common. */
  some(fewest: number, most: number, among = this.words.length): string[] {
    const pick = () => this.words[Math.floor(this.random.next() ** 2 * Math.min(among, this.words.length))]!;
    return Array.from({ length: this.random.between(fewest, most) }, pick);
  }

  /** A product in its colours, sizes or models, which share their text. */
  productLine(range: number): Pick<Item, "title" | "text">[] {
    const { random } = this;
    const name = this.some(2, 4, range).join(" ");
    const text = this.some(10, 50).join(" ");
    const kinds = [[""], [""], [""], COLOURS, SIZE_NAMES, ["2", "3", "12", "250", "500"], this.some(3, 3, range)];
    const isFirst = random.chance(0.3);
    return random
      .sample(random.pick(kinds), random.between(1, 4))
      .map((variant) => ({ title: (isFirst ? `${variant} ${name}` : `${name} ${variant}`).trim(), text }));
  }

  /** One article, or the parts of a series. */
  series(): Pick<Item, "title" | "text">[] {
    const title = this.some(2, 8).join(" ");
    const parts = this.random.chance(0.1) ? [" 1", " 2", " 3"] : [""];
    return parts.map((part) => ({ title: title + part, text: this.some(30, 90).join(" ") }));
  }
}

function itemsOf(isShop: boolean, words: string[], random: Random): Item[] {
  const writer = new Writer(words, random);
  const size = random.pick(SIZES);
  const sections = random.sample(words, 8);
  const footer = random.chance(0.5) ? writer.some(10, 60).join(" ") : "";
  const items = new Map<string, Item>();
  let id = random.pick([100, 1000, 2100, 40_000, 700_000]);
  for (let tries = 0; items.size < size && tries < size; tries++) {
    const [section, subsection] = [random.pick(sections.slice(0, 4)), random.pick(sections.slice(4))];
    for (const { title, text } of isShop ? writer.productLine(30 + size) : writer.series()) {
      const date = [random.between(2009, 2024), random.between(1, 12), random.between(1, 28)];
      const slug = title.replaceAll(" ", "-");
      id += random.between(1, 6);
      items.set(slug, {
        slug,
        title,
        text: `${text} ${footer}`,
        id,
        date: date.map((part) => String(part).padStart(2, "0")),
        section,
        subsection,
      });
    }
  }
  return [...items.values()];
}

/** One shop or magazine, with its old addresses as the misses. Some of its items were dropped, and some renamed. */
export function replatformed(words: string[], random: Random): Scenario {
  const isShop = random.chance(0.55);
  const [before, [newPath, newSection]] = random.sample(isShop ? SHOP_SCHEMES : MAGAZINE_SCHEMES, 2) as [
    Scheme,
    Scheme,
  ];
  const [oldPath, oldSection] = random.chance(0.15) ? random.pick(ID_SCHEMES) : before;
  const items = itemsOf(isShop, random.sample(words, 1500), random);
  const [droppedShare, renamedShare] = [random.pick([0.05, 0.15, 0.3]), random.pick([0, 0, 0.1, 0.3])];
  const pages: Page[] = [{ path: "/", title: "Home" }];
  const former: Page[] = [];
  const moves: Settled[] = [];
  for (const item of items) {
    const slug = random.chance(renamedShare) ? reworded(item.slug, random, words) : item.slug;
    const title = random.chance(0.5) ? item.title : slug.replaceAll("-", " ");
    const text = random.chance(0.2) ? item.text.slice(item.text.length / 2) : item.text;
    const target = random.chance(droppedShare) ? null : newPath({ ...item, slug });
    if (target) pages.push({ path: target, title, text });
    const path = oldPath(item) + (random.chance(0.04) && !oldPath(item).includes("?") ? random.pick(VIEWS) : "");
    former.push({ path, title: item.title, text: item.text });
    moves.push({ path: path.replace("//", "/"), target });
  }
  for (const section of new Set(items.map((item) => item.section))) {
    pages.push({ path: newSection(section), title: section });
    const [path, target] = [oldSection(section), newSection(section)];
    moves.push({ path, target });
    if (!/[?.]/.test(path)) moves.push({ path: `${pathKey(path)}/page/${random.between(2, 9)}/`, target });
  }
  const live = new Set(pages.map(({ path }) => pathKey(path)));
  const misses = random.sample(
    moves.filter(({ path }) => !live.has(pathKey(path))),
    moves.length,
  );
  const settled = misses.splice(0, random.chance(0.25) ? misses.length * 0.3 : 0).filter(({ target }) => target);
  const detail = random.pick(["paths", "paths", "titles", "all", "all"] as const);
  return {
    pages: withDetail(pages, detail),
    former: detail !== "paths" && random.chance(0.5) ? withDetail(former, detail) : undefined,
    linkTexts: random.chance(0.12) ? linkTextsTo(former, random) : undefined,
    settled,
    openMisses: random.chance(0.5) ? misses.map(({ path }) => path) : [],
    cases: misses.slice(0, CASES),
  };
}
