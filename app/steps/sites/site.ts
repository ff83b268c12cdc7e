import type { CatchAll } from "~/engine/paths/catch-all";
import type { Settings } from "./settings";

export interface Site {
  id: number;
  host: string;
  aliases: string[];
  settings: Settings;
  isSample: boolean;
  /** Set while the site hides its 404s. */
  catchAll: CatchAll | null;
  /** Set on the draft in which another site's migration is prepared: that site's id. */
  draftOf: number | null;
  changeSeq: number;
  purgeSeq: number;
  revision: number;
  rankedRevision: number;
}
