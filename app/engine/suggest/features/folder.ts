import { isSubsequence, likeness, sharedEnd } from "../shape/likeness";
import { flag, most, saturate, share, type Feature } from "./feature";
import type { Pair } from "./pair";

const SIMILAR = "Similar folder";
const OTHER = "Another folder";
const SECTION = "The page heads a section";

const isSameFolder = ({ miss, page }: Pair): boolean => miss.folder.text === page.folder.text;

/** 1 for the section that the miss is in, 2 for the one above that, and 0 for any other page. */
export function levelsAbove({ miss, page, sharedFolders }: Pair): number {
  const depth = page.folder.segments.length;
  if (page.text === "") return miss.text === "" ? 0 : miss.folder.segments.length + 1;
  const isAbove =
    sharedFolders === depth &&
    miss.folder.segments[depth] === (page.extension === "html" ? page.leaf.slice(0, -".html".length) : page.leaf);
  return isAbove ? miss.folder.segments.length - depth : 0;
}

export const FOLDER_FEATURES: Record<string, Feature> = {
  sameFolder: { label: "Same folder", value: (pair) => flag(isSameFolder(pair)) },
  sameSubfolder: { label: "Same folder", value: (pair) => flag(isSameFolder(pair) && pair.sharedFolders > 0) },
  folderLikeness: {
    label: SIMILAR,
    value: ({ miss, page }) => likeness(miss.folder.letters, page.folder.letters) ** 2,
  },
  sameParent: {
    label: SIMILAR,
    value: ({ miss, page }) => flag(sharedEnd(miss.folder.segments, page.folder.segments) > 0),
  },
  sharedFolders: {
    label: SIMILAR,
    value: ({ miss, sharedFolders }) => share(sharedFolders, miss.folder.segments.length),
  },
  missFolderFound: {
    label: SIMILAR,
    isContested: true,
    value: ({ missFolder }) => share(missFolder.anywhere, missFolder.total),
  },
  pageFolderFound: { label: SIMILAR, value: ({ pageFolder }) => share(pageFolder.anywhere, pageFolder.total) },
  rareFolderShared: { label: SIMILAR, value: ({ missFolder }) => missFolder.rarestFound },
  foldersAdded: {
    label: SIMILAR,
    value: (pair) =>
      flag(pair.miss.folder.letters !== "" && isSubsequence(pair.miss.folder.letters, pair.page.folder.letters)),
  },
  liveFolderLacking: {
    label: OTHER,
    value: ({ missFolder }) => most(missFolder.lacking, ({ pages, rarity }) => (pages > 0 ? rarity : 0)),
  },
  extraFolders: {
    label: OTHER,
    isContested: true,
    value: ({ pageFolder }) => -saturate(pageFolder.total - pageFolder.anywhere, 1),
  },
  foldersReplaced: {
    label: OTHER,
    value: ({ missFolder, pageFolder }) => missFolder.rarestLacking * pageFolder.rarestLacking,
  },
  otherSectionsNamesake: {
    label: OTHER,
    value: ({ query, isSameCore, pageFolder }) =>
      query.isGeneric && isSameCore ? saturate(pageFolder.total - pageFolder.anywhere, 1) : 0,
  },
  depth: { label: SECTION, value: ({ page }) => saturate(page.folder.segments.length, 2) },
  deeper: {
    label: OTHER,
    value: ({ miss, page }) => saturate(Math.max(0, page.folder.segments.length - miss.folder.segments.length), 2),
  },
  shallower: {
    label: OTHER,
    value: ({ miss, page }) => saturate(Math.max(0, miss.folder.segments.length - page.folder.segments.length), 2),
  },
  ownSection: { label: "The section that the path is in", value: (pair) => share(1, levelsAbove(pair) ** 2) },
  namedAsFolder: { label: SECTION, value: ({ miss, page }) => flag(miss.folder.segments.at(-1) === page.leaf) },
  sectionOfGeneric: {
    label: SECTION,
    value: ({ query, pageName }) => (query.isGeneric ? share(pageName.inFolder, pageName.total) : 0),
  },
  namedLikeFolder: { label: SECTION, value: ({ pageName }) => share(pageName.inFolder, pageName.total) },
  sectionSize: {
    label: SECTION,
    value: ({ entry: { heads }, query }) => (heads ? saturate(query.catalog.countUnder(heads), 4) : 0),
  },
  folderBecamePage: {
    label: SECTION,
    value: ({ miss, page, entry, query: { catalog, inferred } }) =>
      miss.folder.segments.at(-1) === page.leaf && !entry.heads && catalog.countUnder(miss.folder.text) === 0
        ? saturate(1 + (inferred.changes.near?.total ?? 0), 3)
        : 0,
  },
  childFit: { label: SECTION, value: ({ childFit }) => childFit },
  childShare: { label: SECTION, value: ({ childShare }) => childShare },
  headsOwnFolder: {
    label: SECTION,
    value: ({ entry: { heads }, miss }) => flag(heads === miss.folder.text || heads === miss.text),
  },
  headsNamesake: {
    label: SECTION,
    value: ({ entry: { heads }, miss, page }) =>
      flag(heads === page.folder.text && page.folder.segments.at(-1) === miss.leaf),
  },
  crowdedFolder: {
    label: SECTION,
    value: ({ page, query }) => saturate(query.catalog.countUnder(page.folder.text), 30),
  },
  home: { label: "The home page", value: ({ page, isSameName }) => flag(page.text === "" && !isSameName) },
};
