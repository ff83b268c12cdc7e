import type { Store } from "~/base/db/db";
import { query } from "~/base/db/sql";
import type { Channel } from "../counts/tally";

export interface SignsOfLife {
  hasMiss: boolean;
  hasRuleHit: boolean;
  lastReceivedAt?: number;
}

/** What one channel has delivered for a site so far. */
export async function signsOfLife(store: Store, siteId: number, channel: Channel): Promise<SignsOfLife> {
  const received = await store.intakeChannel.findFirst({ where: { siteId, channel } });
  if (!received) return { hasMiss: false, hasRuleHit: false };
  const counts = async (from: string) =>
    (await query(store, `SELECT 1 AS "one" FROM ${from} WHERE "siteId" = $1 AND "${channel}" > 0 LIMIT 1`, siteId))
      .length > 0;
  return {
    hasMiss: await counts(`"MissDay" JOIN "Miss" ON "Miss"."id" = "missId"`),
    hasRuleHit: await counts(`"RuleDay"`),
    lastReceivedAt: received.lastReceivedAt,
  };
}
