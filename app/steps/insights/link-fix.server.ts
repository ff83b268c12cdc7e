import { createMatcher } from "~client/matcher";
import type { MissWithPath } from "~/steps/queue/misses.server";
import type { Queue } from "~/steps/queue/queue.server";
import { standingOf } from "~/steps/rules/standing.server";

export interface LinkFix {
  basis: "approved" | "suggested" | "gone" | "unknown";
  target: string | null;
}

/** What a broken link should point at. A guess that is not confident is not passed on. */
export async function linkFixer({ db, site }: Queue): Promise<(miss: MissWithPath) => LinkFix> {
  const matcher = createMatcher((await standingOf(db, site)).enabledRules);
  return (miss) => {
    const match = matcher.match(miss.path);
    if (match) return { basis: match.location ? "approved" : "gone", target: match.location };
    return miss.verdict === "confident"
      ? { basis: "suggested", target: miss.target }
      : { basis: "unknown", target: null };
  };
}
