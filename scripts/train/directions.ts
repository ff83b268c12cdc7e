import { INPUTS } from "~/engine/suggest/features";

const FOR =
  /^(same(?!Letters|Folder|Subfolder|Parent)|name(IsId|Likeness|Trigrams|In(Open|Title|Head|Cont)|IsHead)|only(Namesake|Cont|End)|missWords|pageWords|all|own[W]|telling|muchShared|rarestShared|missFolderFound|pageFolderFound|rareFolder|title|former|text|whole|kept|headings|contentFit|link|approved(?!Dep|Taken|From|Kept)|inferred(?!Dep|Taken|From|Kept|All)|precedent|namesakePre|wordsAbb|wordsAsSyn|sectionOfGen|nameInNear|initials|typo|fewEdits|popularity|garbage|folderBecame|folderInOpen|manyTri|missTri)/;
const AGAINST =
  /^(other(?!Ext)|better|rivalName|outdated|lostLang|.*Departures|.*Taken|gonePre|isProbe|rarestLacking|knownLacking|wordsReplaced|variantLack|liveFolderLacking)/;

/** By input: 1 if it may only raise a score, -1 if it may only lower one, and 0 if the data decides. */
export const DIRECTIONS = INPUTS.map(({ name }) => (FOR.test(name) ? 1 : AGAINST.test(name) ? -1 : 0));
