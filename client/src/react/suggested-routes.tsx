"use client";
import type { ReactElement, ReactNode } from "react";
import { reportClick } from "../browser/visit";
import { LinkList } from "./link-list";
import { useRouteSuggestions, type RouteSuggestionsOptions, type RouteSuggestionsState } from "./use-route-suggestions";

const BLOCK = "route-suggestions";

export interface RouteDataProps extends RouteSuggestionsOptions {
  invalidPath: string;
  children: (state: RouteSuggestionsState) => ReactNode;
}

export function RouteData({ invalidPath, children, ...options }: RouteDataProps): ReactElement {
  return <>{children(useRouteSuggestions(invalidPath, options))}</>;
}

export interface SuggestedRoutesProps extends RouteSuggestionsOptions {
  invalidPath: string;
  title?: string;
  /** Added to `route-suggestions`. */
  className?: string;
}

/** The suggestions as links. It shows nothing while they load, or when there are none. */
export function SuggestedRoutes(props: SuggestedRoutesProps): ReactElement | null {
  const { invalidPath, title = "Did you mean…", className, ...options } = props;
  const { suggestions } = useRouteSuggestions(invalidPath, options);
  if (suggestions.length === 0) return null;
  return (
    <LinkList
      block={BLOCK}
      className={className ? `${BLOCK} ${className}` : BLOCK}
      title={title}
      pages={suggestions.map(({ path }) => path)}
      onFollow={(page) => options.pathmend && reportClick(options.pathmend, invalidPath, page)}
    />
  );
}
