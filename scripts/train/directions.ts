// What a feature must mean, whatever a few sites show. For one that is in neither list, the data decides.
import { INPUTS } from "~/engine/suggest/features";

const FOR_THE_PAGE = `
  sameName sameLeaf sameCore sameLongName sameRareName sameManyWords onlyNamesake sameNameViewed nameLikeness
  nameTrigrams missTrigrams manyTrigrams sameStart sameEnd typo missWordsInName missWordsFound pageWordsInName
  pageWordsFound sameWords allWords ownWordsFound allMissWords allPageWords tellingWordsFound wordsAbbreviated
  wordsAsSynonyms initials samePairs rarestShared muchShared missFolderFound pageFolderFound rareFolderShared
  sectionOfGeneric folderBecamePage samePath fewEdits onlyContinuation onlyEnding garbage sameId sameLongId nameIsId
  sameYear sameDate sameNumbers popularity nameInNearContent titleIsName titleLikeName nameInTitle titleInName
  titleInPath nameInOpening folderInOpening nameInHeadings nameIsHeading nameInContent sameTitle titleLikeness
  formerTitleLikeName formerTitleInTitle titleInFormerTitle formerTitleIsHeading formerTitleInContent titleInFormer
  textLikeness wholeLikeness keptText keptAllText keptSomeText headingsLikeness sameHeadings sameTitleAndText
  sameNameAndContent contentFitNearby contentFit linkLikeness linkIsTitle linkInTitle linkIsHeading linkInContent
  approvedFolder approvedFolderSeen approvedLanding approvedSection approvedPattern approvedArrivals approvedChange
  approvedChangeSeen approvedRename approvedDropped approvedAdded approvedNewFolder approvedTarget
  approvedNearTarget approvedWords approvedExtension approvedChildren precedent namesakePrecedent precedentFolder
  precedentName inferredFolder inferredFolderSeen inferredLanding inferredSection inferredPattern inferredArrivals
  inferredChange inferredChangeSeen inferredRename inferredDropped inferredAdded inferredNewFolder inferredTarget
  inferredNearTarget`.split(/\s+/);

const AGAINST_THE_PAGE = `
  rarestLacking knownLacking wordsReplaced liveFolderLacking otherSectionsNamesake otherNumbers otherFolderNumbers
  otherId otherDate otherYear variantLacking otherFamily otherFormat otherLanguage lostLanguage outdated
  approvedDepartures approvedTaken inferredDepartures inferredTaken rivalName betterRivalName betterRivalContent
  isProbe gonePrecedent`.split(/\s+/);

/** By input: 1 if it may only raise a score, -1 if it may only lower one, and 0 if it may do either. */
export const DIRECTIONS = INPUTS.map(({ name }) => {
  const feature = name.replace(/Lead$/, "");
  return FOR_THE_PAGE.includes(feature) ? 1 : AGAINST_THE_PAGE.includes(feature) ? -1 : 0;
});
