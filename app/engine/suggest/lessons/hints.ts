import type { Shape } from "../shape/shape";
import { DROPPED, foldersAbove, SAME_NAME, type Moves } from "./moves";
import { shareOf, type Outcomes } from "./tally";

/** A context with more outcomes than this says little about any of them, and is slow to read. */
const MAX_OUTCOMES = 64;

/** A folder that a miss's own may have become. */
interface FolderHint {
  from: string;
  to: string;
  count: number;
  share: number;
}

/** What a set of moves says about one miss. Valid only until the moves change. */
export interface Hints {
  /** By the folder that the miss would land in. */
  landings: Map<string, FolderHint>;
  folders: Outcomes | undefined;
  extensions: Outcomes | undefined;
  addedWords: Outcomes | undefined;
  targets: Outcomes | undefined;
  keptNameShare: number;
  /** For each word of the miss that has been dropped before, what came in its place. */
  droppedWords: { word: string; outcomes: Outcomes; share: number }[];
}

function landingsOf({ folder }: Shape, moves: Moves): Map<string, FolderHint> {
  const landings = new Map<string, FolderHint>();
  for (const from of foldersAbove(folder.text)) {
    const outcomes = moves.prefixes.of(from);
    if (!outcomes || outcomes.counts.size > MAX_OUTCOMES) continue;
    for (const [to, count] of outcomes.counts) {
      if (count <= 0 || to === from) continue;
      const landing = to + folder.text.slice(from.length);
      const share = count / (outcomes.total + 1);
      if (share > (landings.get(landing)?.share ?? 0)) landings.set(landing, { from, to, count, share });
    }
  }
  return landings;
}

export function hintsFor(miss: Shape, moves: Moves): Hints {
  const droppedWords: Hints["droppedWords"] = [];
  for (const word of [...miss.words, ...miss.folder.words]) {
    const outcomes = moves.words.of(word);
    const share = shareOf(outcomes, DROPPED);
    if (outcomes && share > 0) droppedWords.push({ word, outcomes, share });
  }
  return {
    landings: landingsOf(miss, moves),
    folders: moves.folders.of(miss.folder.text),
    extensions: moves.extensions.of(miss.extension),
    addedWords: moves.addedWords.of(""),
    targets: moves.targets.of(""),
    keptNameShare: shareOf(moves.keptNames.of(miss.folder.text), SAME_NAME),
    droppedWords,
  };
}
