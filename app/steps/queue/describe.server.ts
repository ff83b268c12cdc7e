import { entryOf, increment } from "~/base/counting";
import { ALL_DAYS, type DayRange } from "~/base/days";
import type { Store } from "~/base/db/db";
import { queryTuples, selectInput } from "~/base/db/sql";
import type { MissState } from "~/engine/clusters/miss-state";
import { parseSuggestions, type PatternEffects } from "~/engine/clusters/stored-advice";
import type { Kind } from "~/engine/paths/classify";
import type { Finding } from "~/engine/paths/finding";
import type { Suggestion } from "~/engine/suggest/types";
import { type Verdict, verdictOf } from "~/engine/suggest/verdict";
import { linksToMisses } from "~/steps/pages/broken-links.server";
import { contentAt } from "~/steps/pages/content.server";
import type { QueuedCluster } from "./clusters.server";
import { judgeOf } from "./judge.server";
import type { QueuedMiss } from "./misses.server";
import type { Queue } from "./queue.server";
import { type Referrer, referrerReader, referrersOf } from "./referrers.server";

export interface MissSummary {
  id: number;
  path: string;
  hits: number;
  people: number;
  kind: Kind;
  state: MissState;
  cluster: string;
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

type Flag = boolean | number;
type Row = [id: number, path: string, finding: Finding | null, isRanked: Flag, suggestions: string, isNearTie: Flag];

/** Adds what only the shown misses need. One that has just been deleted is left out. */
export async function describeMisses({ db, site }: Queue, misses: QueuedMiss[]): Promise<MissSummary[]> {
  const columns = `"id", "path", "finding", "cluster" IS NOT NULL, "suggestions", "isNearTie"`;
  const from = `"Miss" WHERE "id" IN (${selectInput({ id: "INTEGER" })})`;
  const rows = await queryTuples<Row>(db.read, columns, from, JSON.stringify(misses.map(({ id }) => [id])));
  const [byId, paths] = [new Map(rows.map((row) => [row[0], row])), rows.map(([, path]) => path)];
  const [judge, former, links] = await Promise.all([
    judgeOf(db, site),
    contentAt(db.read, site.id, paths),
    linksToMisses(db.read, site.id, paths),
  ]);
  return misses.flatMap(({ id, hits, people, kind, state, cluster }) => {
    const row = byId.get(id);
    if (!row) return [];
    const [, path, finding, isRanked, json, tie] = row;
    // Ranking may have moved on since the miss was listed, so the verdict is taken from the same row as the suggestions.
    const suggestions = parseSuggestions(json);
    const { target = null, score = 0 } = suggestions[0] ?? {};
    const threshold = judge.ownThreshold(path) ?? site.settings.threshold;
    return {
      id,
      path,
      hits,
      people,
      kind,
      state,
      cluster,
      isRanked: Boolean(isRanked) || state !== "open" || kind === "probe",
      finding: finding ?? undefined,
      formerTitle: former.get(path)?.title,
      linkedFrom: links.get(path)?.map(({ from }) => from) ?? [],
      verdict: verdictOf({ target, score, isNearTie: Boolean(tie) }, threshold),
      suggestions,
    };
  });
}

/** By cluster, the pages that sent its listed members the most hits. */
async function topReferrers(queue: Queue, clusters: QueuedCluster[], range: DayRange, limit: number) {
  const keyOf = new Map(clusters.flatMap(({ key, members }) => members.map(({ id }) => [id, key] as const)));
  const hitsByKey = new Map<string, Map<string, number>>();
  for (const [id, url, hits] of await referrersOf(queue, [...keyOf.keys()], range))
    increment(
      entryOf(hitsByKey, keyOf.get(id)!, () => new Map<string, number>()),
      url,
      hits,
    );
  const read = await referrerReader(queue);
  return (key: string): ClusterSummary["referrers"] =>
    [...(hitsByKey.get(key) ?? [])]
      .sort((a, b) => b[1] - a[1])
      .slice(0, limit)
      .map(([url, hits]) => ({ ...read(url), hits }));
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

export const REFERRERS_SHOWN = 3;

/** Adds what only the shown clusters need: reasons, referrers and patterns. */
export async function describeClusters(
  queue: Queue,
  clusters: QueuedCluster[],
  range = ALL_DAYS,
  referrersShown = REFERRERS_SHOWN,
): Promise<ClusterSummary[]> {
  const [misses, referrersFor, patterns] = await Promise.all([
    describeMisses(
      queue,
      clusters.flatMap(({ members }) => members),
    ),
    topReferrers(queue, clusters, range, referrersShown),
    minedPatterns(queue.db.read, queue.site.id, clusters),
  ]);
  return clusters
    .map(({ key, hits, people, pathCount }) => ({
      key,
      hits,
      people,
      pathCount,
      misses: misses.filter(({ cluster }) => cluster === key),
      referrers: referrersFor(key),
      pattern: patterns.get(key),
    }))
    .filter(({ misses }) => misses.length > 0);
}
