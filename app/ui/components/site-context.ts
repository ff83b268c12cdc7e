import { createContext, useContext } from "react";
import type { ChangeRequest } from "../requests/change-request";

export interface ChangeOptions {
  /** Runs if it was saved. */
  onDone?: () => void;
  /** The paths that leave the queue at once, and come back if it fails. */
  decides?: string[];
  /** They stay, and only lose their suggestion. */
  leavesOpen?: boolean;
}

export interface SiteContextValue {
  host: string;
  /** The path that the site's pages are under. */
  base: string;
  /** Set while the site hides its 404s. */
  catchAllWarning?: string;
  canEdit: boolean;
  isAdmin: boolean;
  isOwner: boolean;
  /** Where its pages can be opened; undefined while that is unknown. */
  origin?: string;
  /** Sends a change, after those that are on their way, and shows how it went. */
  change: (request: ChangeRequest, options?: ChangeOptions) => void;
  isChanging: boolean;
  /** By path, the misses that were decided here, and the revision from which the server's answers show that. */
  decided: Map<string, { shownAt: number; leavesOpen: boolean }>;
}

export const SiteContext = createContext<SiteContextValue | undefined>(undefined);

export function useSite(): SiteContextValue {
  const site = useContext(SiteContext);
  if (!site) throw new Error("useSite needs a site's frame around it.");
  return site;
}
