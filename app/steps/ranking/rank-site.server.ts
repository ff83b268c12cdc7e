import type { Db } from "~/base/db/db";
import { groupMisses } from "~/engine/clusters/group";
import { stateReader } from "~/engine/clusters/miss-state";
import { createSuggester, type Suggester } from "~/engine/suggest/suggester";
import type { Override, SuggesterInput } from "~/engine/suggest/types";
import { thresholdFor, verdictOf } from "~/engine/suggest/verdict";
import { autoApprove } from "~/steps/queue/auto-approval.server";
import { catchUp } from "~/steps/queue/stored/catch-up.server";
import { standingOf } from "~/steps/rules/standing.server";
import type { Site } from "~/steps/sites/site";
import { siteById } from "~/steps/sites/sites.server";
import { editorInput } from "./inputs.server";
import { confirmedIds, loadRankings, type Ranking, storePatterns, storeRankings } from "./rankings.server";

const MISSES_PER_STEP = 2000;

const isAutoApproving = ({ settings }: Site): boolean =>
  settings.autoApproveAbove !== null && settings.strategy === "learned";

/** With auto-approval on, forged beacons must not sway a score either. */
const asEvidence = (site: Site, open: Ranking[]): string[] =>
  open
    .filter((miss) => miss.kind !== "probe" && (miss.isConfirmed || !isAutoApproving(site)))
    .map(({ path }) => path)
    .sort();

/** Updates the miss in place, and says whether it changed. */
function rerank(miss: Ranking, suggester: Suggester): boolean {
  const { suggestions, isNearTie } =
    miss.kind === "probe" ? { suggestions: [], isNearTie: false } : suggester.suggest(miss.path);
  const json = JSON.stringify(suggestions);
  if (miss.cluster !== null && json === miss.suggestions && isNearTie === miss.isNearTie) return false;
  const target = suggestions[0]?.target ?? null;
  const cluster = target === miss.target ? miss.cluster : null;
  Object.assign(miss, { target, score: suggestions[0]?.score ?? 0, isNearTie, suggestions: json, cluster });
  return true;
}

/** Puts each miss in its cluster, and gives the ones that moved. */
function regroup(misses: Ranking[], clusterOf: Map<string, string>): Ranking[] {
  const moved = misses.filter((miss) => miss.cluster !== clusterOf.get(miss.path));
  for (const miss of moved) miss.cluster = clusterOf.get(miss.path) ?? `path:${miss.path}`;
  return moved;
}

async function surestFixes(db: Db, site: Site, overrides: Override[], open: Ranking[]) {
  const { threshold, autoApproveAbove } = site.settings;
  // Read afresh, as a log may have confirmed a miss while it was being ranked.
  const confirmed = await confirmedIds(db.read, site.id);
  return open.flatMap((miss) => {
    const needed = Math.max(thresholdFor(miss.path, threshold, overrides), autoApproveAbove ?? Infinity);
    const isSure = confirmed.has(miss.id) && verdictOf(miss, needed) === "confident";
    return isSure && miss.target ? { path: miss.path, target: miss.target } : [];
  });
}

export async function loadForRanking(
  db: Db,
  site: Site,
): Promise<{ open: Ranking[]; settled: Ranking[]; input: SuggesterInput }> {
  const stateOf = stateReader(await standingOf(db, site));
  const groups = { open: [] as Ranking[], settled: [] as Ranking[] };
  for (const miss of await loadRankings(db.read, site.id))
    groups[stateOf(miss) === "open" ? "open" : "settled"].push(miss);
  return { ...groups, input: { ...(await editorInput(db, site)), openMisses: asEvidence(site, groups.open) } };
}

/** `afterSeq` narrows the search for new misses to those written since then. */
export async function needsRanking(db: Db, site: Site, afterSeq = -1): Promise<boolean> {
  if (site.revision > site.rankedRevision) return true;
  if (site.changeSeq <= afterSeq) return false;
  const where = { siteId: site.id, changeSeq: { gt: afterSeq }, cluster: null };
  return (await db.read.miss.findFirst({ where, select: { id: true } })) !== null;
}

/** Ranks the new misses, or all the open ones if the site was revised, and stores what changed. It is heavy work. */
export async function rankSite(db: Db, siteId: number): Promise<void> {
  const site = await siteById(db.read, siteId);
  await catchUp(db, site);
  const { open, settled, input } = await loadForRanking(db, site);
  const suggester = createSuggester(input);
  const due = site.revision > site.rankedRevision ? open : open.filter(({ cluster }) => cluster === null);

  // All but the last step are stored at once under a stand-in cluster, so that a long queue fills from the top.
  let changed: Ranking[] = [];
  for (let start = 0; start < due.length; start += MISSES_PER_STEP) {
    for (const miss of changed) miss.cluster ??= `path:${miss.path}`;
    await storeRankings(db, site, changed);
    changed = due.slice(start, start + MISSES_PER_STEP).filter((miss) => rerank(miss, suggester));
  }
  const { clusterOf, patterns } = groupMisses({ misses: open, pages: input.pages.map(({ path }) => path) });
  const unranked = settled.filter(({ cluster }) => cluster === null);
  await storePatterns(db, siteId, patterns);
  await storeRankings(db, site, [...new Set([...changed, ...regroup([...open, ...unranked], clusterOf)])]);

  const fixes = isAutoApproving(site) ? await surestFixes(db, site, input.overrides ?? [], open) : [];
  if (fixes.length > 0) await autoApprove({ db, site }, fixes);
  const behind = { id: siteId, rankedRevision: { lt: site.revision } };
  await db.write((tx) => tx.site.updateMany({ where: behind, data: { rankedRevision: site.revision } }));
}
