import { pathKey } from "~client/path";

export interface RankedMiss {
  path: string;
  kind: string;
  target: string | null;
  score: number;
  isNearTie: boolean;
}

export interface Pattern {
  source: string;
  target: string;
  mends: { path: string; target: string }[];
  strays: { path: string; target: string }[];
  hides: string[];
}

export function groupMisses({ misses }: { misses: RankedMiss[]; pages: string[] }): {
  clusterOf: Map<string, string>;
  patterns: Pattern[];
} {
  const keyOf = ({ path, kind, target, score }: RankedMiss) => {
    if (kind === "probe") return "probe:Probes";
    return target !== null && score >= 0.5 ? `target:${target}` : `path:${pathKey(path)}`;
  };
  return { clusterOf: new Map(misses.map((miss) => [miss.path, keyOf(miss)])), patterns: [] };
}
