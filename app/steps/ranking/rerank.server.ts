import type { Db, Store } from "~/base/db/db";
import { execute } from "~/base/db/sql";
import { hasSuccessor } from "~/engine/clusters/group";
import { parseSuggestions } from "~/engine/clusters/stored-advice";
import type { Suggester } from "~/engine/suggest/suggester";
import type { Suggestion } from "~/engine/suggest/types";
import type { Site } from "~/steps/sites/site";
import { editorSuggester } from "./inputs.server";
import { loadPatterns } from "./patterns.server";
import { loadRankings, type Ranking, storeRankings } from "./rankings.server";
import { takeTurn } from "./turns.server";

/** A score that is off by no more than this counts as current. */
export const SCORE_TOLERANCE = 0.05;
/** So that a question from an editor waits for no more than these. */
const MISSES_PER_TURN = 50;
const MOST_REMEMBERED = 20_000;

/** The misses that each suggester has ranked lately. It would say the same again. */
const rankedBy = new WeakMap<Suggester, Set<number>>();

/** How far the score of either list's best page is from its score in the other. */
export function distanceBetween(before: Suggestion[], after: Suggestion[]): number {
  const scoreOf = (list: Suggestion[], page?: Suggestion) =>
    list.find(({ target }) => target === page?.target)?.score ?? 0;
  return Math.max(...[before[0], after[0]].map((best) => Math.abs(scoreOf(before, best) - scoreOf(after, best))));
}

export interface Reranked {
  /** The misses whose stored suggestions were replaced. */
  changed: number;
  /** Of the misses that had suggestions from an earlier suggester, the share that were off by more than the tolerance. */
  drift: number;
}

/** Ranks these misses and stores what has changed. `alsoWrite` runs in the same transaction. */
export async function rerank(
  db: Db,
  site: Site,
  ids: number[],
  alsoWrite?: (tx: Store) => Promise<unknown>,
): Promise<Reranked> {
  const [suggester, patterns] = [await editorSuggester(db, site), await loadPatterns(db.read, site.id)];
  const known = rankedBy.get(suggester) ?? new Set<number>();
  rankedBy.set(suggester, known);
  const misses = (await loadRankings(db.read, ids)).filter(({ id, cluster }) => cluster === null || !known.has(id));
  const changed: Ranking[] = [];
  let [compared, drifted, retargeted] = [0, 0, 0];
  for (const [place, miss] of misses.entries()) {
    if (place % MISSES_PER_TURN === 0) await takeTurn(db);
    const { suggestions, isNearTie } = suggester.suggest(miss.path);
    const { target = null, score = 0 } = suggestions[0] ?? {};
    const ranked = { ...miss, target, score, isNearTie, suggestions: JSON.stringify(suggestions) };
    ranked.cluster = patterns.clusterOf(ranked);
    if (miss.cluster !== null) compared++;
    if (ranked.cluster === miss.cluster && ranked.suggestions === miss.suggestions && isNearTie === miss.isNearTie)
      continue;
    changed.push(ranked);
    if (miss.cluster === null || target !== miss.target || hasSuccessor(ranked) !== hasSuccessor(miss)) retargeted++;
    if (miss.cluster !== null && distanceBetween(parseSuggestions(miss.suggestions), suggestions) > SCORE_TOLERANCE)
      drifted++;
  }
  if (changed.length > 0 || alsoWrite) {
    await storeRankings(db, site, changed, async (tx) => {
      await execute(tx, `UPDATE "Ranking" SET "ungrouped" = "ungrouped" + $2 WHERE "siteId" = $1`, site.id, retargeted);
      await alsoWrite?.(tx);
    });
  }
  if (known.size > MOST_REMEMBERED) known.clear();
  for (const { id } of misses) known.add(id);
  return { changed: changed.length, drift: compared > 0 ? drifted / compared : 0 };
}
