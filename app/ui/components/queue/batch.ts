// The misses that one press of a button covers.
import type { ClusterSummary, CardMiss } from "~/steps/queue/cards.server";

/** What the editor has ticked or unticked, by path, or by `restKey`. */
export type Ticks = Record<string, boolean>;

export interface Batch {
  misses: CardMiss[];
  /** Queries of the queue's URL for the misses that are not on screen. */
  unseen: { query: string; except: number[] }[];
  unseenCount: number;
  /** Every path on screen that it covers. */
  paths: string[];
}

/** Stands, among the ticks, for the paths that a card does not show. */
export const restKey = ({ key }: ClusterSummary): string => key;

export const hasConfident = ({ misses, unseenConfident }: ClusterSummary): boolean =>
  unseenConfident > 0 || misses.some(({ verdict }) => verdict === "confident");

/** A sure path must not carry a doubtful one with it, so beside a confident path those start unticked. */
export const isTicked = (cluster: ClusterSummary, miss: CardMiss, ticks: Ticks): boolean =>
  cluster.pathCount === 1 || (ticks[miss.path] ?? (!hasConfident(cluster) || miss.verdict === "confident"));

/** The paths that a card does not show, and that would start ticked. */
export const restCount = (cluster: ClusterSummary): number =>
  hasConfident(cluster) ? cluster.unseenConfident : cluster.pathCount - cluster.misses.length;

export function withQuery(search: string, changes: Record<string, string>): string {
  const query = new URLSearchParams(search);
  for (const [name, value] of Object.entries(changes)) query.set(name, value);
  return query.toString();
}

/** The ticked paths of these cards, in the view that `search` stands for. */
export function batchOf(clusters: ClusterSummary[], ticks: Ticks, search: string): Batch {
  const misses = clusters.flatMap((cluster) => cluster.misses.filter((miss) => isTicked(cluster, miss, ticks)));
  const withRest = clusters.filter((cluster) => restCount(cluster) > 0 && ticks[restKey(cluster)] !== false);
  return {
    misses,
    paths: misses.map(({ path }) => path),
    unseenCount: withRest.reduce((sum, cluster) => sum + restCount(cluster), 0),
    unseen: withRest.map((cluster) => ({
      query: withQuery(search, { cluster: cluster.key, ...(hasConfident(cluster) && { verdict: "confident" }) }),
      except: cluster.misses.map(({ id }) => id),
    })),
  };
}
