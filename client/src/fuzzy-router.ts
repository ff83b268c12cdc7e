import { editShare } from "./hints/edit-distance";
import { barePath, fitRoute, withLeadingSlash } from "./hints/fit-route";

const DEFAULT_THRESHOLD = 0.35;

export interface FuzzyRouterOptions {
  /** The largest edit distance allowed, as a share of the longer string: 0 is identical. */
  threshold?: number;
  /** Replaces that measure. A template comes filled in. */
  score?: (incoming: string, candidate: string) => number;
  /** Gives `resolve` its answer when no route is near. */
  onMiss?: (path: string) => string | null | undefined | void;
}

export interface FuzzyMatch {
  /** Null when the nearest route is past the threshold. */
  target: string | null;
  score: number;
}

export interface FuzzyRouter {
  routes: string[];
  match(path: string): FuzzyMatch;
  resolve(path: string): string | null;
}

export function createFuzzyRouter(routeList: readonly string[], options: FuzzyRouterOptions = {}): FuzzyRouter {
  const { threshold = DEFAULT_THRESHOLD, score: measure, onMiss } = options;
  const routes = [...new Set(routeList.map(withLeadingSlash))];

  function match(requested: string): FuzzyMatch {
    const path = barePath(requested);
    let best: FuzzyMatch = { target: null, score: Infinity };
    for (const route of routes) {
      const fit = fitRoute(path, route);
      if (!fit) continue;
      const score = measure ? measure(path, fit[0]) : editShare(fit[1], fit[2]);
      if (score < best.score) best = { target: score > threshold ? null : fit[0], score };
    }
    return best;
  }

  return { routes, match, resolve: (path) => match(path).target ?? onMiss?.(path) ?? null };
}

export const fuzzyRedirect = (path: string, routes: readonly string[], options?: FuzzyRouterOptions): string | null =>
  createFuzzyRouter(routes, options).resolve(path);
