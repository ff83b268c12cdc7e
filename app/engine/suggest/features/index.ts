import type { Query } from "../query";
import { DAMAGE_FEATURES } from "./damage";
import type { Feature } from "./feature";
import { FOLDER_FEATURES } from "./folder";
import { LESSON_FEATURES } from "./lessons";
import { MISS_FEATURES } from "./miss";
import { NAME_FEATURES } from "./name";
import { NUMBER_FEATURES } from "./numbers";
import { PAGE_FEATURES } from "./page";
import type { Pair } from "./pair";
import { WORD_FEATURES } from "./words";

/** A new feature goes here, and counts once `npm run train` has given it weights. */
const FEATURES: Record<string, Feature> = {
  ...NAME_FEATURES,
  ...WORD_FEATURES,
  ...FOLDER_FEATURES,
  ...DAMAGE_FEATURES,
  ...NUMBER_FEATURES,
  ...PAGE_FEATURES,
  ...LESSON_FEATURES,
};

const features = Object.entries(FEATURES).map(([name, { label, value, isContested }], column) => ({
  name,
  label,
  value,
  isContested,
  column,
}));
const contested = features.filter(({ isContested }) => isContested);
const missFeatures = Object.entries(MISS_FEATURES).map(([name, feature]) => ({ name, ...feature }));

/** The model's inputs: first those of a page, then those of the miss. */
export const INPUTS: { name: string; label: string }[] = [
  ...features,
  ...contested.map(({ name, label }) => ({ name: `${name}Lead`, label })),
  ...missFeatures,
];
export const PAGE_INPUTS = features.length + contested.length;

/** The inputs for one miss: a row for each page, and one that all share. */
export interface Inputs {
  rows: number[][];
  shared: number[];
}

function addLeads(rows: number[][], column: number): void {
  let [first, second] = [-Infinity, -Infinity];
  for (const row of rows) {
    second = Math.max(second, Math.min(first, row[column]!));
    first = Math.max(first, row[column]!);
  }
  for (const row of rows) row.push(row[column]! - (row[column] !== first ? first : rows.length > 1 ? second : 0));
}

export function inputsOf(query: Query, pairs: Pair[]): Inputs {
  const rows = pairs.map((pair) => features.map(({ value }) => value(pair)));
  for (const { column } of contested) addLeads(rows, column);
  return { rows, shared: missFeatures.map(({ value }) => value(query, pairs)) };
}
