import type { Store } from "~/db/db";
import { queryTuples, selectInput } from "~/db/sql";
import type { Referrer } from "~/insights/referrers.server";
import type { Kind } from "~/paths/classify";
import { parseSuggestions, type PatternEffects } from "~/ranking/stored-suggestions";
import type { DayRange } from "~/runtime/days";
import type { Suggestion } from "~/suggest/types";
import type { Verdict } from "~/suggest/verdict";
import { eachCount, type IndexedMiss } from "./indexed-miss";
import type { MissState } from "./miss-state";
import type { QueuedCluster } from "./queue";
import type { SiteView } from "./site-view.server";

export interface MissSummary {
  id: number;
  path: string;
  hits: number;
  people: number;
  kind: Kind;
  state: MissState;
  isRanked: boolean;
  verdict: Verdict;
  suggestions: Suggestion[];
}

export interface ClusterSummary {
  key: string;
  hits: number;
  people: number;
  pathCount: number;
  misses: MissSummary[];
  referrers: (Referrer & { hits: number })[];
  pattern?: { source: string; target: string } & PatternEffects;
}

export async function storedSuggestions(store: Store, misses: { id: number }[]): Promise<(id: number) => Suggestion[]> {
  const from = `"Miss" WHERE "id" IN (${selectInput({ id: "INTEGER" })})`;
  const rows = new Map(
    await queryTuples<[number, string]>(
      store,
      `"id", "suggestions"`,
      from,
      JSON.stringify(misses.map(({ id }) => [id])),
    ),
  );
  return (id) => parseSuggestions(rows.get(id) ?? "[]");
}

export function topReferrers(
  view: SiteView,
  misses: IndexedMiss[],
  range: DayRange,
  limit: number,
): ClusterSummary["referrers"] {
  const totals = new Map<number, number>();
  for (const miss of misses)
    eachCount(miss.referrers, range, (place, hits) => totals.set(place, (totals.get(place) ?? 0) + hits));
  return [...totals]
    .sort((a, b) => b[1] - a[1])
    .slice(0, limit)
    .map(([place, hits]) => ({ ...view.referrerAt(place), hits }));
}

async function minedPatterns(
  store: Store,
  siteId: number,
  clusters: QueuedCluster[],
): Promise<Map<string, ClusterSummary["pattern"]>> {
  if (!clusters.some(({ key }) => key.startsWith("pattern:"))) return new Map();
  const rows = await store.minedPattern.findMany({ where: { siteId } });
  return new Map(
    rows.map(({ source, target, effects }) => [
      `pattern:${source}`,
      { source, target, ...(JSON.parse(effects) as PatternEffects) },
    ]),
  );
}

const REFERRERS_SHOWN = 3;

/** Adds what only the shown clusters need: reasons, referrers and patterns. */
export async function describeClusters(
  store: Store,
  view: SiteView,
  clusters: QueuedCluster[],
  range: DayRange,
  pathsShown = Infinity,
): Promise<ClusterSummary[]> {
  const shown = clusters.flatMap(({ members }) => members.slice(0, pathsShown).map(({ miss }) => miss));
  const [suggestionsOf, patterns] = await Promise.all([
    storedSuggestions(store, shown),
    minedPatterns(store, view.site.id, clusters),
  ]);
  return clusters.map(({ key, members }) => ({
    key,
    hits: members.reduce((sum, { hits }) => sum + hits, 0),
    people: members.reduce((sum, { people }) => sum + people, 0),
    pathCount: members.length,
    misses: members.slice(0, pathsShown).map(({ miss, hits, people }) => {
      const { id, path, kind, state, isRanked } = miss;
      return {
        id,
        path,
        hits,
        people,
        kind,
        state,
        isRanked,
        verdict: view.verdictOf(miss),
        suggestions: suggestionsOf(id),
      };
    }),
    referrers: topReferrers(
      view,
      members.map(({ miss }) => miss),
      range,
      REFERRERS_SHOWN,
    ),
    pattern: patterns.get(key),
  }));
}
