import { UserError } from "~/base/errors";

const CHOSEN_FIELDS = ["url", "hits", "status", "date", "referrer"] as const;
export type ChosenField = (typeof CHOSEN_FIELDS)[number];

/** Each is a column's title, or its number from 1. */
export type ReportColumnChoice = Partial<Record<ChosenField, string>>;

/** From `url=Dead link,hits=3`. */
export function parseColumnChoice(text: string): ReportColumnChoice {
  const pairs = text.split(/,(?=\s*\w+=)/).map((pair) => /^\s*(\w+)=(.+)$/.exec(pair)?.slice(1) ?? []);
  const isKnown = ([field]: string[]) => CHOSEN_FIELDS.some((known) => known === field);
  if (pairs.every(isKnown) && pairs.some(([field]) => field === "url"))
    return Object.fromEntries(pairs) as ReportColumnChoice;
  const others = CHOSEN_FIELDS.slice(1).join(", ");
  throw new UserError("invalid_input", `Give the columns like "url=Dead link,hits=3": url, and any of ${others}.`);
}
