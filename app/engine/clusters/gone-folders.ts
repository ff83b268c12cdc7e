import { createMatcher, exactSource } from "~client/matcher";
import { entryOf } from "~/base/counting";
import { startingWith } from "~/engine/suggest/catalog/sorted";
import { hasSuccessor, type RankedMiss } from "./group";

const FEWEST_LOST = 5;
/** A folder is gone when this many of its misses have no successor, for each live page and each miss that has one. */
const LOST_PER_SURVIVOR = 4;
const MAX_DEPTH = 4;
const MAX_FOLDERS = 100;

export interface GoneFolder {
  source: string;
  target: null;
  /** The live pages that it matches. */
  hides: string[];
}

const foldersOf = (path: string): string[] =>
  [...path.replace(/\/?(\?.*)?$/s, "").matchAll(/(?<=[^/])\//g)]
    .slice(0, MAX_DEPTH)
    .map(({ index }) => path.slice(0, index));

/** The widest folders that were removed with nothing in their place. With no page known, every folder would seem so. */
export function goneFolders(misses: RankedMiss[], pages: string[]): GoneFolder[] {
  if (pages.length === 0) return [];
  const counts = new Map<string, { lost: number; moved: number }>();
  for (const miss of misses) {
    for (const folder of foldersOf(miss.path))
      entryOf(counts, folder, () => ({ lost: 0, moved: 0 }))[hasSuccessor(miss) ? "moved" : "lost"]++;
  }
  const sortedPages = pages.toSorted();
  const gone = new Map<string, GoneFolder>();
  // A folder has at least as many as one inside it, so it comes first.
  const candidates = [...counts].sort((a, b) => b[1].lost - a[1].lost || a[0].length - b[0].length);
  for (const [folder, { lost, moved }] of candidates) {
    if (lost < FEWEST_LOST || gone.size === MAX_FOLDERS) break;
    if (foldersOf(folder).some((above) => gone.has(above))) continue;
    const source = `${exactSource(folder)}/*`;
    const matcher = createMatcher([{ source, target: null, status: 410 }]);
    const hides = startingWith(sortedPages, folder).filter((page) => matcher.match(page));
    if (lost >= LOST_PER_SURVIVOR * (moved + hides.length)) gone.set(folder, { source, target: null, hides });
  }
  return [...gone.values()];
}
