import { createContext, useContext } from "react";
import type { ChangeRequest } from "../requests/change-request";

export interface SiteContextValue {
  host: string;
  /** The path that the site's pages are under. */
  base: string;
  /** Set while the site hides its 404s. */
  catchAllWarning?: string;
  canEdit: boolean;
  isAdmin: boolean;
  isOwner: boolean;
  /** Sends a change, and shows how it went. `onDone` runs if it was saved. */
  change: (request: ChangeRequest, onDone?: () => void) => void;
  isChanging: boolean;
}

export const SiteContext = createContext<SiteContextValue | undefined>(undefined);

export function useSite(): SiteContextValue {
  const site = useContext(SiteContext);
  if (!site) throw new Error("useSite needs a site's frame around it.");
  return site;
}
