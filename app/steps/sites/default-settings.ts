// Apart from the schema, so that a command which only reads a site does not wait for zod to load.
import { DEFAULT_THRESHOLD } from "~/engine/suggest/verdict";
import type { Settings } from "./settings";

const defaults = (): Settings => ({
  threshold: DEFAULT_THRESHOLD,
  strategy: "learned",
  editDistance: {
    thresholdType: "similarity",
    threshold: 0.4,
    caseSensitive: false,
    deburr: true,
    trimSpaces: true,
    returnType: "all-sorted",
  },
  autoApproveAbove: null,
  queryKeys: [],
  targetHosts: [],
  isTablePublic: false,
  suggestsLoggedPages: false,
  usesWayback: false,
  crawlEveryDays: 1,
  retentionDays: 400,
  historyDays: null,
  cacheSeconds: null,
});

/** Settings were checked when they were stored. They lack only those that were never set, or did not exist then. */
export function storedSettings(json: string): Settings {
  const [usual, stored] = [defaults(), JSON.parse(json) as Partial<Settings>];
  return { ...usual, ...stored, editDistance: { ...usual.editDistance, ...stored.editDistance } };
}
