import type { Entry } from "./catalog/catalog";
import { fillTemplate } from "./catalog/templates";
import type { Hints } from "./lessons/hints";
import { foldersAbove } from "./lessons/moves";
import type { Query } from "./query";
import { localeFit } from "./shape/locale";
import { shapeOf } from "./shape/shape";
import { splitWords } from "./shape/words";

const SIMILAR_PAGES = 18;
const MAX_FROM_ONE_SOURCE = 3;
const MAX_FROM_ONE_GROUP = 3;
const MAX_CUTS = 16;
const LEAST_LANDING_SHARE = 0.1;
const LEAST_PRECEDENT_LIKENESS = 0.4;

type Group = Entry[] | undefined;

const shortestFirst = (a: Entry[], b: Entry[]): number => a[0]!.shape.text.length - b[0]!.shape.text.length;

function sectionsAbove({ miss, catalog }: Query): Group[] {
  return foldersAbove(miss.folder.text).map((folder) => catalog.at(folder) ?? catalog.at(`${folder}.html`));
}

function sectionsNamedAsFolder({ miss, catalog }: Query): Group[] {
  return catalog.named(splitWords(miss.folder.segments.at(-1) ?? "").join("")).slice(0, MAX_FROM_ONE_SOURCE);
}

/** The pages that are left when something is cut off the end of the last segment. */
function beforeGarbage({ miss, catalog }: Query): Group[] {
  const cuts = [...miss.leaf.matchAll(/[^a-z\d]+/g)].slice(0, MAX_CUTS).reverse();
  return cuts.map(({ index }) => catalog.at(`${miss.folder.text}/${miss.leaf.slice(0, index)}`));
}

function inMovedFolders({ miss, catalog }: Query, { landings }: Hints): Group[] {
  const likely = [...landings].filter(([, { share }]) => share >= LEAST_LANDING_SHARE);
  likely.sort((a, b) => b[1].share - a[1].share);
  return likely.map(([folder]) => catalog.at(`${folder}/${miss.leaf}`) ?? catalog.at(folder));
}

function precedentTargets({ precedents, catalog }: Query): Group[] {
  return precedents.map(({ to, likeness }) =>
    to && likeness >= LEAST_PRECEDENT_LIKENESS ? catalog.at(to.text) : undefined,
  );
}

function filledTemplates({ miss, catalog }: Query): Group[] {
  return catalog.templates.map((template) => {
    const target = fillTemplate(template, miss.path);
    return target
      ? [{ target, shape: shapeOf(target), hits: 0, title: undefined, template: template.path }]
      : undefined;
  });
}

/** Places to look that likeness alone would miss. Each gives its best first. */
const SOURCES: ((query: Query) => Group[])[] = [
  ({ miss, catalog }) => [catalog.at(miss.text)],
  ({ continuations }) => continuations.toSorted(shortestFirst),
  beforeGarbage,
  sectionsAbove,
  sectionsNamedAsFolder,
  (query) => inMovedFolders(query, query.approved),
  (query) => inMovedFolders(query, query.inferred),
  precedentTargets,
  filledTemplates,
];

/** Of one page's translations, those that serve the request's locale best. */
function inBestLocale(group: Entry[], locale: string): Entry[] {
  if (group.length <= 1) return group;
  const best = group.reduce((most, { shape }) => Math.max(most, localeFit(locale, shape.locale)), 0);
  return group.filter(({ shape }) => localeFit(locale, shape.locale) === best).slice(0, MAX_FROM_ONE_GROUP);
}

/** A bare `/index` that is listed beside its folder may be a page of its own; one that a log taught is an alias. */
const withoutIndex = ({ target, hits }: Entry): string =>
  target.replace(hits > 0 ? /\/(?:index(?:\.\w+)?)?$/ : /\/(?:index\.\w+)?$/, "");

/** `/a/` and `/a/index.html` are one page, so they must not split its score. The shorter stays. */
function withoutIndexCopies(group: Entry[]): Entry[] {
  if (group.length <= 1) return group;
  const sorted = group.toSorted((a, b) => a.target.length - b.target.length);
  const bare = sorted.map(withoutIndex);
  return sorted.filter((_, at) => bare.indexOf(bare[at]!) === at);
}

/** The few pages worth a close look, each once. */
export function shortlist(query: Query, isAllowed: (target: string) => boolean): Entry[] {
  const groups = [...query.catalog.similarTo(query.miss, SIMILAR_PAGES)];
  for (const source of SOURCES) {
    const found = source(query).filter((group) => group !== undefined);
    groups.push(...found.slice(0, MAX_FROM_ONE_SOURCE));
  }
  const chosen = new Map<string, Entry>();
  const nameMatch = ({ shape }: Entry) =>
    query.sharedTrigrams(shape.name) / (shape.name.length + query.miss.name.length);
  for (const group of groups) {
    const allowed = group.filter(({ target }) => isAllowed(target));
    for (const entry of withoutIndexCopies(inBestLocale(allowed, query.miss.locale))) {
      // A page that is found by both its path and its title is judged by the nearer.
      const other = chosen.get(entry.target);
      if (!other || (other !== entry && nameMatch(entry) > nameMatch(other))) chosen.set(entry.target, entry);
    }
  }
  return [...chosen.values()];
}
