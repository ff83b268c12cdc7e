export { RouteData, SuggestedRoutes, type RouteDataProps, type SuggestedRoutesProps } from "../react/suggested-routes";
export {
  useRouteSuggestions,
  type RouteSuggestionsOptions,
  type RouteSuggestionsState,
} from "../react/use-route-suggestions";
export * from "./suggestions";
