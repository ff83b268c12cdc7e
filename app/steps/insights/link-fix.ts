import { createMatcher } from "~client/matcher";
import type { Rule } from "~client/table";
import type { IndexedMiss } from "~/steps/queue/indexed-miss";
import type { SiteView } from "~/steps/queue/site-view.server";

export interface LinkFix {
  basis: "approved" | "suggested" | "gone" | "unknown";
  target: string | null;
}

/** What a broken link should point at. A guess that is not confident is not passed on. */
export function linkFixer(view: SiteView, rules: Rule[]): (miss: IndexedMiss) => LinkFix {
  const matcher = createMatcher(rules);
  return (miss) => {
    const match = matcher.match(miss.path);
    if (match) return { basis: match.location ? "approved" : "gone", target: match.location };
    return view.verdictOf(miss) === "confident"
      ? { basis: "suggested", target: miss.target }
      : { basis: "unknown", target: null };
  };
}
