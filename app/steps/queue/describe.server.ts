import type { DayRange } from "~/base/days";
import type { Store } from "~/base/db/db";
import { queryTuples, selectInput } from "~/base/db/sql";
import type { MissState } from "~/engine/clusters/miss-state";
import { parseSuggestions, type PatternEffects } from "~/engine/clusters/stored-advice";
import type { Kind } from "~/engine/paths/classify";
import type { Finding } from "~/engine/paths/finding";
import type { Suggestion } from "~/engine/suggest/types";
import type { Verdict } from "~/engine/suggest/verdict";
import { linksToMisses } from "~/steps/pages/broken-links.server";
import { contentAt } from "~/steps/pages/content.server";
import { eachCount, type IndexedMiss } from "./indexed-miss";
import type { QueuedCluster } from "./queue";
import type { Referrer } from "./referrers.server";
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
  /** How it is known, apart from visits. */
  finding?: Finding;
  formerTitle?: string;
  /** The site's own pages that link to it. */
  linkedFrom: string[];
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

/** Ranking may have moved on since the index was read, so the verdict is taken from the same row as the suggestions. */
export async function storedAdvice(store: Store, view: SiteView, misses: IndexedMiss[]) {
  const from = `"Miss" WHERE "id" IN (${selectInput({ id: "INTEGER" })})`;
  const ids = JSON.stringify(misses.map(({ id }) => [id]));
  const rows = await queryTuples<[number, string, boolean | number]>(
    store,
    `"id", "suggestions", "isNearTie"`,
    from,
    ids,
  );
  const byId = new Map(rows.map((row) => [row[0], row]));
  return (miss: IndexedMiss): { verdict: Verdict; suggestions: Suggestion[] } => {
    const [, json = "[]", tie] = byId.get(miss.id) ?? [];
    const suggestions = parseSuggestions(json);
    const { target = null, score = 0 } = suggestions[0] ?? {};
    return { verdict: view.verdictOf({ ...miss, target, score, isNearTie: Boolean(tie) }), suggestions };
  };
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
  const paths = shown.map(({ path }) => path);
  const [adviceFor, patterns, former, links] = await Promise.all([
    storedAdvice(store, view, shown),
    minedPatterns(store, view.site.id, clusters),
    contentAt(store, view.site.id, paths),
    linksToMisses(store, view.site.id, paths),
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
        finding: miss.finding ?? undefined,
        formerTitle: former.get(path)?.title,
        linkedFrom: links.get(path)?.map(({ from }) => from) ?? [],
        ...adviceFor(miss),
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
