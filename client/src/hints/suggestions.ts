import { editDistance } from "./edit-distance";
import { barePath, fitRoute, withLeadingSlash } from "./fit-route";

const DEFAULT_THRESHOLD = 3;
const DEFAULT_MAX_SUGGESTIONS = 5;

export interface RouteSuggestion {
  path: string;
  /** In edits. */
  distance: number;
}

export interface RouteMatcherOptions {
  /** The most edits allowed. Default: 3. */
  threshold?: number;
  /** Default: 5. */
  maxSuggestions?: number;
  /** Default: false. */
  caseSensitive?: boolean;
  /** Lists a route that equals the path. Default: true. */
  includeExactMatches?: boolean;
  /** Lists a route that starts with the path, or that the path lies under, at any distance. Default: true. */
  includeStartsWithMatches?: boolean;
}

/** Every path starts with the home page's, so that one is no sign of anything. */
const sharesStart = (path: string, route: string): boolean =>
  path !== "" && route !== "" && (route.startsWith(path) || path.startsWith(`${route}/`));

/** The routes that are near a path, nearest first. A template is filled in from the path. */
export function getSuggestions(
  requested: string,
  routes: readonly string[],
  options: RouteMatcherOptions = {},
): RouteSuggestion[] {
  const { threshold = DEFAULT_THRESHOLD, maxSuggestions = DEFAULT_MAX_SUGGESTIONS, caseSensitive = false } = options;
  const { includeExactMatches = true, includeStartsWithMatches = true } = options;
  const fold = (text: string): string => (caseSensitive ? text : text.toLowerCase()).replace(/\/$/, "");
  const path = barePath(requested);
  const distances = new Map<string, number>();

  for (const route of routes.map(withLeadingSlash)) {
    const fit = fitRoute(path, route);
    if (!fit) continue;
    const [target, incoming, candidate] = fit;
    // A template that fits the path as it stands would only lead back to the same missing page.
    if (target === path && target !== route) continue;
    const distance = editDistance(fold(incoming), fold(candidate));
    const isNear = distance <= threshold || (includeStartsWithMatches && sharesStart(fold(path), fold(target)));
    if (distance === 0 ? includeExactMatches : isNear) {
      distances.set(target, Math.min(distance, distances.get(target) ?? distance));
    }
  }
  return [...distances]
    .map(([target, distance]) => ({ path: target, distance }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, maxSuggestions);
}

export const getBestSuggestions = (
  path: string,
  routes: readonly string[],
  maxSuggestions?: number,
  threshold?: number,
): RouteSuggestion[] => getSuggestions(path, routes, { maxSuggestions, threshold });

export interface RouteMatcher {
  getSuggestions(path: string, routes: readonly string[]): RouteSuggestion[];
}

export const createRouteMatcher = (options?: RouteMatcherOptions): RouteMatcher => ({
  getSuggestions: (path, routes) => getSuggestions(path, routes, options),
});
