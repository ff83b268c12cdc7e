import type { Hints } from "../lessons/hints";
import { SAME_NAME } from "../lessons/moves";
import type { Precedent } from "../lessons/precedents";
import { countOf, shareOf } from "../lessons/tally";
import { hasWord, type Word } from "../shape/words";
import { most, saturate, share, type Feature, type FeatureGroup } from "./feature";
import type { Pair } from "./pair";

/** The share of the words that the page lacks which such redirects tend to drop. */
function droppedAsUsual({ missName, missFolder }: Pair, { droppedWords }: Hints): number {
  let sum = 0;
  for (const { word, share } of droppedWords) {
    if (hasWord(missName.lacking, word) || hasWord(missFolder.lacking, word)) sum += share;
  }
  return share(sum, missName.lacking.length + missFolder.lacking.length);
}

/** How often one of `gone` has given way to one of `come`. */
function replacedAsUsual(gone: Word[], come: Word[], { droppedWords }: Hints): number {
  let highest = 0;
  for (const { word, outcomes } of droppedWords) {
    if (hasWord(gone, word)) for (const { term } of come) highest = Math.max(highest, shareOf(outcomes, term));
  }
  return highest;
}

function addedAsUsual({ pageName: { lacking } }: Pair, { addedWords }: Hints): number {
  let sum = 0;
  for (const { term } of lacking) sum += saturate(countOf(addedWords, term), 3);
  return share(sum, lacking.length);
}

/** How many other paths under the miss's top folder changed in just this way. */
export const countAlike = ({ change }: Pair, { changes }: Hints): number =>
  Math.max(countOf(changes.near, change), countOf(changes.section, change));

function movesFeatures(source: "approved" | "inferred", like: string): Record<string, Feature> {
  const feature = (label: string, value: (pair: Pair, hints: Hints) => number): Feature => ({
    label: `${label} ${like}`,
    value: (pair) => value(pair, source === "approved" ? pair.query.approved : pair.query.inferred),
  });
  const features = {
    Folder: feature("Moved", ({ page }, { folders }) => shareOf(folders, page.folder.text)),
    FolderSeen: feature("Moved", ({ page }, { folders }) => saturate(countOf(folders, page.folder.text), 1)),
    Landing: feature("Moved", ({ page }, { landings }) => landings.get(page.folder.text)?.share ?? 0),
    Section: feature("Moved", ({ page }, { landings }) => landings.get(page.text)?.share ?? 0),
    Pattern: feature("Moved", ({ page }, { patterns }) => shareOf(patterns.section, page.folder.pattern)),
    Arrivals: feature("Moved", ({ page }, { patterns }) => saturate(countOf(patterns.all, page.folder.pattern), 5)),
    Change: feature("Changed", ({ change }, { changes }) => shareOf(changes.near, change)),
    ChangeSeen: feature("Changed", (pair, hints) => saturate(countAlike(pair, hints), 8)),
    Rename: feature("Reworded", ({ rename }, { changes }) =>
      rename === SAME_NAME ? 0 : saturate(countOf(changes.all, rename), 2),
    ),
    Dropped: feature("Reworded", droppedAsUsual),
    Added: feature("Reworded", addedAsUsual),
    NewFolder: feature("Moved", (pair, hints) =>
      replacedAsUsual(pair.missFolder.lacking, pair.pageFolder.lacking, hints),
    ),
    Departures: feature("Its folder is being left,", ({ page, query }, { moves }) => {
      const left = moves.folders.of(page.folder.text);
      const count = left ? left.total - countOf(left, page.folder.text) : 0;
      return page.folder.text && count > 0 ? count / (count + 2 + query.catalog.countUnder(page.folder.text)) : 0;
    }),
    Target: feature("A target", ({ page }, { targets }) => saturate(countOf(targets, page.text), 2)),
    // Where each page has had one path sent to it, one that has is spoken for.
    Taken: feature("Already a target,", ({ page }, { targets }) =>
      targets && countOf(targets, page.text) > 0 ? Math.min(1, targets.counts.size / (targets.total + 2)) ** 3 : 0,
    ),
    NearTarget: feature("A target", ({ page }, { nearTargets }) => shareOf(nearTargets, page.text)),
  };
  return Object.fromEntries(Object.entries(features).map(([name, one]) => [source + name, one]));
}

const nearest = ({ query }: Pair, value: (precedent: Precedent) => number): number => most(query.precedents, value);

const PRECEDENT = "A similar path was sent here";
const REWORDED = "Reworded like approved redirects";
const RIVAL = "Another miss fits this page";

export const APPROVED_FEATURES: FeatureGroup = {
  applies: ({ approved }) => approved.targets !== undefined,
  features: {
    ...movesFeatures("approved", "like approved redirects"),
    approvedWords: {
      label: REWORDED,
      value: ({ missName, pageName, query }) => replacedAsUsual(missName.lacking, pageName.lacking, query.approved),
    },
    approvedExtension: {
      label: REWORDED,
      value: ({ miss, page, query }) =>
        miss.extension === page.extension ? 0 : Math.sqrt(shareOf(query.approved.extensions, page.extension)),
    },
    approvedChildren: { label: PRECEDENT, value: ({ page, query }) => shareOf(query.approved.childTargets, page.text) },
    precedent: {
      label: PRECEDENT,
      value: (pair) => nearest(pair, (p) => (p.to?.text === pair.page.text ? p.likeness ** 2 : 0)),
    },
    namesakePrecedent: {
      label: PRECEDENT,
      value: (pair) => nearest(pair, (p) => (p.to?.text === pair.page.text ? p.nameLikeness ** 6 : 0)),
    },
    precedentFolder: {
      label: "A similar path was sent to this folder",
      value: (pair) => nearest(pair, (p) => (p.to?.folder.text === pair.page.folder.text ? p.likeness ** 2 : 0)),
    },
    precedentName: {
      label: REWORDED,
      value: (pair) =>
        pair.isSameName ? 0 : nearest(pair, (p) => (p.to?.name === pair.page.name ? p.nameLikeness ** 4 : 0)),
    },
  },
};

export const INFERRED_FEATURES: FeatureGroup = {
  applies: ({ inferred }) => inferred.changes.all !== undefined,
  features: {
    ...movesFeatures("inferred", "like other misses"),
    rivalName: { label: RIVAL, value: ({ entry, miss, query }) => query.survey.byName.rivalOf(entry, miss) ** 2 },
    betterRivalName: {
      label: RIVAL,
      value: ({ entry, miss, query, nameFit }) => Math.max(0, query.survey.byName.rivalOf(entry, miss) - nameFit),
    },
    betterRivalContent: {
      label: RIVAL,
      value: ({ entry, miss, query, contentFit }) =>
        query.former ? Math.max(0, query.survey.byContent.rivalOf(entry, miss) - contentFit) : 0,
    },
  },
};
