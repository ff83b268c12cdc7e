import type { Hints } from "../lessons/hints";
import type { Precedent } from "../lessons/precedents";
import { countOf, shareOf } from "../lessons/tally";
import { saturate, share, type Feature } from "./feature";
import type { Pair } from "./pair";

/** The share of the words that the page lacks which such redirects tend to drop. */
function droppedAsUsual({ missName, missFolder }: Pair, { droppedWords }: Hints): number {
  let sum = 0;
  for (const { word, share } of droppedWords) {
    if (missName.lacking.includes(word) || missFolder.lacking.includes(word)) sum += share;
  }
  return share(sum, missName.lacking.length + missFolder.lacking.length);
}

/** How often one of `gone` has given way to one of `come`. */
function replacedAsUsual(gone: string[], come: string[], { droppedWords }: Hints): number {
  let most = 0;
  for (const { word, outcomes } of droppedWords) {
    if (gone.includes(word)) for (const other of come) most = Math.max(most, shareOf(outcomes, other));
  }
  return most;
}

function movesFeatures(source: "approved" | "inferred", like: string): Record<string, Feature> {
  const feature = (label: string, value: (pair: Pair, hints: Hints) => number): Feature => ({
    label: `${label} ${like}`,
    value: (pair) => {
      const hints = source === "approved" ? pair.query.approved : pair.query.inferred;
      return hints.targets ? value(pair, hints) : 0;
    },
  });
  return {
    [`${source}Folder`]: feature("Moved", ({ page }, { folders }) => shareOf(folders, page.folder.text)),
    [`${source}FolderSeen`]: feature("Moved", ({ page }, { folders }) =>
      saturate(countOf(folders, page.folder.text), 1),
    ),
    [`${source}Landing`]: feature("Moved", ({ page }, { landings }) => landings.get(page.folder.text)?.share ?? 0),
    [`${source}Section`]: feature("Moved", ({ page }, { landings }) => landings.get(page.text)?.share ?? 0),
    [`${source}Dropped`]: feature("Reworded", droppedAsUsual),
    [`${source}NewFolder`]: feature("Moved", (pair, hints) =>
      replacedAsUsual(pair.missFolder.lacking, pair.pageFolder.lacking, hints),
    ),
    [`${source}Target`]: feature("A target", ({ page }, { targets }) => saturate(countOf(targets, page.text), 2)),
  };
}

function nearest({ query }: Pair, value: (precedent: Precedent) => number): number {
  let most = 0;
  for (const precedent of query.precedents) most = Math.max(most, value(precedent));
  return most;
}

const PRECEDENT = "A similar path was sent here";
const REWORDED = "Reworded like approved redirects";

export const LESSON_FEATURES: Record<string, Feature> = {
  ...movesFeatures("approved", "like approved redirects"),
  ...movesFeatures("inferred", "like other misses"),
  approvedRename: {
    label: REWORDED,
    value: ({ missName, pageName, query }) => replacedAsUsual(missName.lacking, pageName.lacking, query.approved),
  },
  approvedAdded: {
    label: REWORDED,
    value: ({ pageName: { lacking }, query: { approved } }) =>
      approved.addedWords
        ? share(
            lacking.reduce((sum, word) => sum + saturate(countOf(approved.addedWords, word), 3), 0),
            lacking.length,
          )
        : 0,
  },
  approvedExtension: {
    label: REWORDED,
    value: ({ miss, page, query }) =>
      miss.extension === page.extension ? 0 : Math.sqrt(shareOf(query.approved.extensions, page.extension)),
  },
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
};
