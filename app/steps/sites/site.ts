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
  changeSeq: number;
  purgeSeq: number;
  revision: number;
  rankedRevision: number;
}
