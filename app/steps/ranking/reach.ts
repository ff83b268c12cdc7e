// Which misses a change of rules, decisions or overrides can bear on.
import { exactSource, isPattern } from "~client/matcher";
import { reachOf } from "~/engine/clusters/miss-state";
import type { Orders } from "~/engine/suggest/types";

/** With more folders than this, those above them stand in. */
const MOST_FOLDERS = 8;
const MOST_NAMES = 4;
const SHORTEST_NAME = 4;

type Line = [type: string, source: string, target: string | null, detail?: unknown];

export const linesOf = ({ rules, decisions, overrides }: Required<Orders>): string[] =>
  [
    ...rules.map(({ source, target, ignoreCase }): Line => ["rule", source, target, ignoreCase]),
    ...decisions.map(({ path, target, outcome }): Line => [outcome, exactSource(path), target]),
    ...overrides.flatMap(({ type, source, target }): Line[] => (type === "threshold" ? [] : [[type, source, target]])),
  ].map((line) => JSON.stringify(line));

export interface Reach {
  /** The misses that an order names, by `pathHash` or by the start of their path. They must obey it. */
  hashes: number[];
  prefixes: string[];
  /** Where a lesson may have been learned: the misses under a folder, or with a name in their path or suggestion. */
  folders: string[];
  names: string[];
  /** A pattern rule came or went. */
  hasPattern: boolean;
}

const foldersAbove = (path: string): string[] =>
  [...path.matchAll(/(?<=.)\//g)].map(({ index }) => path.slice(0, index + 1));

export function reachBetween(before: string[], after: string[]): Reach {
  const [old, current] = [new Set(before), new Set(after)];
  const lines = [...before.filter((line) => !current.has(line)), ...after.filter((line) => !old.has(line))].map(
    (line) => JSON.parse(line) as Line,
  );
  const lessons = lines.filter(([type]) => !["pin", "ban", "ignore"].includes(type));
  const sources = lessons.map(([, source]) => source.replace(/\?.*/s, "").toLowerCase());
  const above = sources.map((source) => foldersAbove(source.replace(/\/$/, "")));
  let folders = new Set(above.flat());
  for (let depth = MOST_FOLDERS; folders.size > MOST_FOLDERS; depth--)
    folders = new Set(above.flatMap((all) => all.slice(0, depth)));
  const targets = lessons.flatMap(([, , target]) => target?.replace(/[?#].*/s, "").toLowerCase() ?? []);
  const names = new Set([...sources, ...targets].map((path) => /([^/.]*)(\.\w*)?\/?$/.exec(path)?.[1] ?? ""));
  return {
    ...reachOf(lines.map(([type, source]) => `${type} ${source}`)),
    folders: [...folders],
    names: [...names].filter((name) => name.length >= SHORTEST_NAME).slice(0, MOST_NAMES),
    hasPattern: lessons.some(([, source]) => isPattern(source)),
  };
}
