// What the dashboard shows of a cluster.
import { entryOf, increment } from "~/base/counting";
import { ALL_DAYS, type DayRange } from "~/base/days";
import { queryTuples } from "~/base/db/sql";
import type { Offer } from "~/engine/clusters/pattern-set";
import type { PatternEffects } from "~/engine/clusters/stored-advice";
import { contentAt } from "~/steps/pages/content.server";
import { asRows, GIVEN_PATHS } from "~/steps/pages/given-paths";
import { standingOf } from "~/steps/rules/standing.server";
import type { QueuedCluster } from "./clusters.server";
import { describeMisses, type MissSummary } from "./describe.server";
import { countMisses } from "./misses.server";
import { MOST_DECIDED } from "./queue-filter";
import type { Queue } from "./queue.server";
import { type Referrer, referrerReader, referrersOf } from "./referrers.server";
import type { Selection } from "./selection.server";

export const REFERRERS_SHOWN = 3;
const OPENING_LENGTH = 240;

export interface CardMiss extends MissSummary {
  isRuleTarget: boolean;
  /** How the former page's text began, and how the suggested page's does. */
  formerText?: string;
  suggestedText?: string;
}

export interface ClusterSummary {
  key: string;
  hits: number;
  people: number;
  pathCount: number;
  misses: CardMiss[];
  /** The confident ones among the paths that are not in `misses`. */
  unseenConfident: number;
  referrers: (Referrer & { hits: number })[];
  pattern?: Offer & PatternEffects;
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

/** By the key of its cluster. */
export async function offeredPatterns(
  { db, site }: Queue,
  keys: string[],
): Promise<Map<string, Offer & PatternEffects>> {
  const sources = [...new Set(keys)].flatMap((key) => /^pattern:(.*)/s.exec(key)?.[1] ?? []);
  const from = `"MinedPattern" WHERE "siteId" = $2 AND "source" IN ${GIVEN_PATHS}`;
  const rows = await queryTuples<[string, string, string]>(
    db.read,
    `"source", "target", "effects"`,
    from,
    JSON.stringify(asRows(sources)),
    site.id,
  );
  return new Map(
    rows.map(([source, target, effects]) => [
      `pattern:${source}`,
      { source, target: target || null, ...(JSON.parse(effects) as PatternEffects) },
    ]),
  );
}

function openingOf(text: string | undefined): string | undefined {
  if (!text || text.length <= OPENING_LENGTH) return text;
  return `${text.slice(0, OPENING_LENGTH).replace(/ \S{0,20}$|\p{Cs}$/u, "")}…`;
}

async function withContent({ db, site }: Queue, misses: MissSummary[]): Promise<CardMiss[]> {
  const paths = misses.map(({ path }) => path);
  const content = await contentAt(db.read, site.id, [
    ...paths,
    ...misses.flatMap(({ suggestions }) => suggestions[0]?.target ?? []),
  ]);
  const targets = new Set((await standingOf(db, site)).enabledRules.map(({ target }) => target));
  return misses.map((miss) => ({
    ...miss,
    isRuleTarget: targets.has(miss.path),
    formerText: openingOf(content.get(miss.path)?.text),
    suggestedText: openingOf(content.get(miss.suggestions[0]?.target ?? "")?.text),
  }));
}

async function countUnseenConfident(
  queue: Queue,
  selection: Selection,
  { key, pathCount, members }: QueuedCluster,
): Promise<number> {
  if (pathCount === members.length || (selection.verdict ?? "confident") !== "confident") return 0;
  const seen = members.filter(({ state, verdict }) => state === "open" && verdict === "confident").length;
  const confident = { ...selection, state: "open", cluster: key, verdict: "confident" } as const;
  return Math.max(0, (await countMisses(queue, confident, MOST_DECIDED + seen)) - seen);
}

/** Adds what only the shown clusters need: reasons, content, referrers and patterns. */
export async function describeClusters(
  queue: Queue,
  clusters: QueuedCluster[],
  selection: Selection = {},
  referrersShown = REFERRERS_SHOWN,
): Promise<ClusterSummary[]> {
  const [misses, referrersFor, patterns, unseen] = await Promise.all([
    describeMisses(
      queue,
      clusters.flatMap(({ members }) => members),
    ).then((described) => withContent(queue, described)),
    topReferrers(queue, clusters, selection.range ?? ALL_DAYS, referrersShown),
    offeredPatterns(
      queue,
      clusters.map(({ key }) => key),
    ),
    Promise.all(clusters.map((cluster) => countUnseenConfident(queue, selection, cluster))),
  ]);
  return clusters
    .map(({ key, hits, people, pathCount }, place) => ({
      key,
      hits,
      people,
      pathCount,
      misses: misses.filter(({ cluster }) => cluster === key),
      unseenConfident: unseen[place]!,
      referrers: referrersFor(key),
      pattern: patterns.get(key),
    }))
    .filter(({ misses }) => misses.length > 0);
}
