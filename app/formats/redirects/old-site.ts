// The system that a file was written for: what it answers, and the requests on which its rows meet.
import { normalizePath, trimSlash } from "~client/path";
import { escapeWildcards, type Template } from "~client/source";
import { UserError } from "~/base/errors";
import { standIn } from "~/engine/rules/examples";
import { overlap } from "~/engine/rules/overlap";
import { type OldAnswer, type OldRequest, requestFor, SERVED } from "./old-request";
import type { Behaviour, Row } from "./rule-file";
import { exampleOfShape, type Gap, gapOf, isGap, joined, type Piece, type Shape } from "./shape";

/** Rows with no fixed start are tried on every request, and compared with every other. */
const MAX_TRIES = 30_000_000;
const CROWD = 30;
const KEY_LENGTH = 10;
const MAX_COMPARISONS = 500_000;
const MAX_CROSSINGS = 50_000;
const SOME_TEXT = standIn(":text");

/** Gives the items whose start a text begins with. */
export function indexByPrefix<Item>(items: Item[], startOf: (item: Item) => string): (text: string) => Item[] {
  const byStart = new Map<string, Item[]>();
  for (const item of items) if (!byStart.get(startOf(item))?.push(item)) byStart.set(startOf(item), [item]);
  const lengths = [...new Set([...byStart.keys()].map((start) => start.length))].sort((a, b) => a - b);
  return (text) => {
    let found: Item[] = [];
    for (const length of lengths) {
      const more = length <= text.length && byStart.get(text.slice(0, length));
      if (more) found = found.concat(more);
    }
    return found;
  };
}

/** Rows that start alike in a crowd, as those for `/index.php?id=…` do, are filed under their rarest text instead. */
function indexRows<Item extends { old: Behaviour }>(items: Item[]): (request: OldRequest) => Item[] {
  const counts = new Map<string, number>();
  const keysOf = ({ old }: Item) => old.texts.map((text) => text.slice(-KEY_LENGTH));
  for (const item of items)
    for (const key of [`^${item.old.start}`, ...keysOf(item)]) counts.set(key, (counts.get(key) ?? 0) + 1);
  const crowded = new Map<Item, string>();
  for (const item of items) {
    const [rarest] = keysOf(item).sort((a, b) => counts.get(a)! - counts.get(b)! || b.length - a.length);
    if (rarest && counts.get(`^${item.old.start}`)! > CROWD + counts.get(rarest)!) crowded.set(item, rarest);
  }
  const byStart = indexByPrefix(
    items.filter((item) => !crowded.has(item)),
    ({ old }) => old.start,
  );
  const byText = indexByPrefix([...crowded.keys()], (item) => crowded.get(item)!);
  return ({ path, url }) => {
    const text = crowded.size === 0 ? "" : (url.startsWith(path) ? url : `${path} ${url}`).toLowerCase();
    const holding = new Set([...Array(text.length).keys()].flatMap((at) => byText(text.slice(at, at + KEY_LENGTH))));
    return [...byStart(path.slice(1).toLowerCase()), ...holding];
  };
}

export interface Answered {
  row: Row;
  answer: OldAnswer;
}

export type OldSite = (url: string) => Answered | undefined;

export function oldSiteOf(rows: Row[]): OldSite {
  const active = rows.flatMap((row, place) => (row.old ? { row, old: row.old, place } : []));
  const rowsNear = indexRows(active);
  let tries = 0;
  return (url) => {
    const request = requestFor(url);
    const near = rowsNear(request).sort((a, b) => a.place - b.place);
    if ((tries += near.length) > MAX_TRIES)
      throw new UserError(
        "too_large",
        "The file has too many rules that start alike to check their order. Split it.",
        413,
      );
    const ended = new Set<object | undefined>();
    let served: Answered | undefined;
    for (const { row, old } of near) {
      const answer = ended.has(old.chain) ? undefined : old.answer(request);
      if (!answer) continue;
      if (answer !== SERVED || !old.chain) return { row, answer };
      ended.add(old.chain);
      served ??= { row, answer };
    }
    return served;
  };
}

/** The requests that two rows both name. `isComplete` is false when there were too many rows to compare. */
export function crossingsOf(rows: Row[]): { crossings: Shape[]; isComplete: boolean } {
  const gaps = new Map<string, Gap>([
    [standIn("*"), gapOf("any", 0)],
    [SOME_TEXT, gapOf("segment")],
  ]);

  function templateOf({ path }: Shape): Template {
    const template: Template = { texts: [""], wildcards: [] };
    for (const piece of path) {
      if (!isGap(piece)) template.texts[template.wildcards.length] = normalizePath(piece);
      else {
        const wildcard = piece.kind === "any" ? "*" : `:gap${gaps.size}`;
        if (wildcard !== "*") gaps.set(standIn(wildcard), piece);
        template.wildcards.push(wildcard);
        template.texts.push("");
      }
    }
    template.texts.push(trimSlash(`.${template.texts.pop()}`).slice(1));
    return template;
  }
  const piecesOf = (example: string): Piece[] =>
    joined(example.split(/(~~\w+~~)/).map((text) => gaps.get(text) ?? escapeWildcards(text)));

  /** `overlap` gives one example, in which a name may hold only the other's text: `/.html` for `/:name` and `/*.html`. */
  function widest(example: string, templates: Template[]): string {
    if (templates.every(({ wildcards }) => wildcards.every((wildcard) => wildcard === "*"))) return example;
    const edges = [...example.matchAll(/(?<=\/)(?!~~)|(?<!~~|\/|^)(?=\/|$)/g)].map(({ index }) => index).reverse();
    return edges.reduce((wide, at) => {
      const wider = wide.slice(0, at) + SOME_TEXT + wide.slice(at);
      const filled = { texts: [exampleOfShape({ path: piecesOf(wider), query: [] })], wildcards: [] };
      return templates.every((template) => overlap(template, filled)) ? wider : wide;
    }, example);
  }

  const open = rows.flatMap((row) =>
    (row.old?.shapes ?? [])
      .filter(({ path, query }) => query.length > 0 || path.some(isGap))
      .map((shape) => ({ shape, template: templateOf(shape), hasRules: row.rules.length > 0 })),
  );
  const patterns = open.filter(({ template }) => template.wildcards.length > 0);
  const startingWith = indexByPrefix(patterns, ({ template }) => template.texts[0]!);
  const crossings: Shape[] = [];
  let comparisons = 0;
  for (const one of open) {
    for (const other of startingWith(one.template.texts[0]!)) {
      if (one === other || !(one.hasRules || other.hasRules)) continue;
      if (++comparisons > MAX_COMPARISONS || crossings.length > MAX_CROSSINGS) return { crossings, isComplete: false };
      const example = overlap(one.template, other.template);
      if (!example) continue;
      const { query } = (one.shape.query[0] ? one : other).shape;
      crossings.push({ path: piecesOf(widest(example, [one.template, other.template])), query });
    }
  }
  return { crossings, isComplete: true };
}
