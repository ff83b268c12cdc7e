import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "~/steps/queue/queue.server";
import type { Ranker } from "./ranker.server";
import { RANKED_WHOLE } from "./state.server";

/** Long enough to hear that nothing has changed. */
const WAIT_MS = 30;

/**
 * Has the misses on an editor's page ranked ahead of the rest, and to the last digit. Says whether the page should be
 * loaded again shortly, as it may show suggestions that are about to change.
 */
export async function refreshShown(ranker: Ranker, queue: Queue, misses: { id: number }[]): Promise<boolean> {
  if (queue.totals.pathCount <= RANKED_WHOLE) return queue.isUpdating;
  const ids = misses.map(({ id }) => id);
  // The ranking job meets the same failure, and reports it.
  const hasChanged = ranker.run("refresh", queue.site.id, ids).catch(() => false);
  return queue.isUpdating || Promise.race([hasChanged, sleep(WAIT_MS, true)]);
}
