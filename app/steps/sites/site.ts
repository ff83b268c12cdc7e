import type { Settings } from "./settings";

export interface Site {
  id: number;
  host: string;
  aliases: string[];
  settings: Settings;
  isSample: boolean;
  changeSeq: number;
  purgeSeq: number;
  revision: number;
  rankedRevision: number;
}
