import { pathKey } from "~client/path";
import { probeFamily } from "~/engine/paths/classify";
import { minePatterns, type Miss, type Pattern } from "./mine-patterns";

export type { Pattern };

/** Below this the target is more likely wrong than right, and one approval must not settle several such guesses. */
const LEAST_SHARED_SCORE = 0.5;

export interface RankedMiss extends Miss {
  kind: string;
  isNearTie: boolean;
}

export interface Grouping {
  /** By path: `pattern:SOURCE`, `target:PATH`, `probe:FAMILY` or `path:KEY`. */
  clusterOf: Map<string, string>;
  patterns: Pattern[];
}

/** The cluster of a miss that no pattern takes. */
export function ownCluster({ path, kind, target, score, isNearTie }: RankedMiss): string {
  if (kind === "probe") return `probe:${probeFamily(path) ?? "Other probes"}`;
  return target !== null && score >= LEAST_SHARED_SCORE && !isNearTie ? `target:${target}` : `path:${pathKey(path)}`;
}

/** Puts each miss in one cluster: the misses that one decision settles. */
export function groupMisses({ misses, pages }: { misses: RankedMiss[]; pages: string[] }): Grouping {
  const clusterOf = new Map(misses.map((miss) => [miss.path, ownCluster(miss)]));
  const mined = minePatterns(
    misses.filter(({ kind }) => kind !== "probe"),
    pages,
  );
  for (const { pattern, members } of mined) {
    for (const path of members) clusterOf.set(path, `pattern:${pattern.source}`);
  }
  return { clusterOf, patterns: mined.map(({ pattern }) => pattern) };
}
