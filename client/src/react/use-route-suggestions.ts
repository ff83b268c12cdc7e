"use client";
import { askPathmend, type PublicSite } from "../browser/public-api";
import { editDistance } from "../hints/edit-distance";
import { barePath } from "../hints/fit-route";
import { getSuggestions, type RouteMatcherOptions, type RouteSuggestion } from "../hints/suggestions";
import { useLoaded } from "./use-loaded";

export interface RouteSuggestionsOptions extends RouteMatcherOptions {
  routes?: readonly string[];
  /** Loads the routes from `routesJsonPath` when none are given. Default: true. */
  autoLoad?: boolean;
  /** Default: `/routes.json`. */
  routesJsonPath?: string;
  /** Takes the suggestions from Pathmend, and from the routes only when it cannot be reached. */
  pathmend?: PublicSite;
}

export interface RouteSuggestionsState {
  suggestions: RouteSuggestion[];
  isLoading: boolean;
  /** Why there was nothing to suggest from. */
  error: string | null;
  hasNoSuggestions: boolean;
}

async function loadRoutes(url: string): Promise<string[]> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
  const body = (await response.json().catch(() => null)) as { routes?: unknown } | null;
  const routes: unknown = body?.routes ?? body;
  if (Array.isArray(routes) && routes.every((route) => typeof route === "string")) return routes;
  throw new Error(`${url} is not a JSON list of routes.`);
}

export function useRouteSuggestions(path: string, options: RouteSuggestionsOptions = {}): RouteSuggestionsState {
  const { routes, autoLoad = true, routesJsonPath = "/routes.json", pathmend, maxSuggestions } = options;
  const asked = useLoaded(pathmend && [pathmend.server, pathmend.site, path].join(), () =>
    askPathmend(pathmend!, path),
  );
  const usesRoutes = !pathmend || asked?.error !== undefined;
  const needsFile = usesRoutes && autoLoad && !routes?.length;
  const file = useLoaded(needsFile ? routesJsonPath : undefined, () => loadRoutes(routesJsonPath));
  const known = needsFile ? file?.value : routes;

  const suggestions = usesRoutes
    ? getSuggestions(path, known ?? [], options)
    : (asked?.value?.pages ?? [])
        .slice(0, maxSuggestions)
        .map((page) => ({ path: page, distance: editDistance(barePath(path), page) }));
  const isLoading = usesRoutes ? needsFile && !file : !asked;
  const error = known || isLoading ? null : ((asked?.error ?? file?.error)?.message ?? null);
  return { suggestions, isLoading, error, hasNoSuggestions: !isLoading && suggestions.length === 0 };
}
