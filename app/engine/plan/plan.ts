import { createSuggester } from "~/engine/suggest/suggester";
import type { Page, Suggestion } from "~/engine/suggest/types";
import { locationOf, offered, type Verdict, verdictOf } from "~/engine/suggest/verdict";
import { type Fate, fateReader, isSettled, type NewSite } from "./fate";

export interface Migration extends Omit<NewSite, "paths"> {
  oldPages: Page[];
  newPages: Page[];
}

export interface PlannedPage {
  path: string;
  title?: string;
  fate: Fate;
  /** For a page that is not settled yet. */
  advice?: { verdict: Verdict; suggestions: Suggestion[] };
}

/** Where a page should go, if that is sure. */
export function confidentTarget({ advice }: PlannedPage): string | undefined {
  const best = advice?.verdict === "confident" ? advice.suggestions[0] : undefined;
  return best && locationOf(best);
}

export const hasNoSuccessor = ({ advice }: PlannedPage): boolean =>
  advice !== undefined && advice.verdict !== "confident" && !offered(advice);

/** What becomes of each old page. */
export function planMigration(
  migration: Migration,
  threshold: number,
  onProgress?: (done: number, total: number) => void,
): PlannedPage[] {
  const { oldPages, newPages, rules } = migration;
  const fateOf = fateReader({ ...migration, paths: newPages.map(({ path }) => path) });
  const plan = oldPages.map(({ path, title }): PlannedPage => ({ path, title, fate: fateOf(path) }));
  const open = plan.filter(({ fate }) => !isSettled(fate));
  if (open.length === 0) return plan;

  const failing = new Set(open.map(({ fate }) => fate.rule));
  const suggester = createSuggester({
    pages: newPages,
    former: oldPages.filter((_page, i) => plan[i]?.fate.kind !== "kept"),
    rules: rules.filter((rule) => !failing.has(rule)),
    openMisses: open.map(({ path }) => path),
  });
  open.forEach((page, done) => {
    const { suggestions, isNearTie } = suggester.suggest(page.path);
    const [best = { target: null, score: 0 }] = suggestions;
    page.advice = { verdict: verdictOf({ ...best, isNearTie }, threshold), suggestions };
    onProgress?.(done + 1, open.length);
  });
  return plan;
}
