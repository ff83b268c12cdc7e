import { ALL_DAYS, hitsIn } from "~/steps/queue/indexed-miss";
import type { SiteView } from "~/steps/queue/site-view.server";

const EXAMPLES_SHOWN = 100;

/** What saving another threshold would do to the open misses. */
export function thresholdEffect(view: SiteView, threshold: number) {
  const effect = { confident: 0, confidentHits: 0, openHits: 0, changedHits: 0 };
  const changed = [];
  for (const miss of view.misses) {
    if (miss.state !== "open" || miss.kind === "probe") continue;
    const hits = hitsIn(miss, ALL_DAYS);
    const [before, after] = [view.verdictOf(miss), view.verdictOf(miss, threshold)];
    effect.openHits += hits;
    if (after === "confident") {
      effect.confident++;
      effect.confidentHits += hits;
    }
    if (before === after) continue;
    effect.changedHits += hits;
    changed.push({ id: miss.id, path: miss.path, target: miss.target, score: miss.score, hits, before, after });
  }
  return {
    ...effect,
    threshold,
    changed: changed.length,
    examples: changed.sort((a, b) => b.hits - a.hits).slice(0, EXAMPLES_SHOWN),
  };
}
