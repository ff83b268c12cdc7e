import type { Store } from "~/base/db/db";
import { queryTuples, selectInput } from "~/base/db/sql";
import type { Kind } from "~/engine/paths/classify";
import type { Finding } from "~/engine/paths/finding";
import type { Visitor } from "~/engine/paths/visitor";

type Flag = boolean | number;
type CountRow<Label> = [missId: number, day: number, label: Label, hits: number];

export type RankRow = [id: number, cluster: string | null, target: string | null, score: number, isNearTie: Flag];

export interface MissRows {
  misses: [id: number, path: string, kind: Kind, isLive: Flag, lastSeenAt: number, finding: Finding | null][];
  days: CountRow<Visitor>[];
  referrers: CountRow<string>[];
}

/** A visit that several channels saw counts once. */
export const HITS = `GREATEST("log", "middleware", "beacon", "report")`;
const GIVEN_IDS = `(${selectInput({ id: "INTEGER" })})`;

const asInput = (ids: number[]): string => JSON.stringify(ids.map((id) => [id]));

/** The misses whose counts, or whose ranking, changed after that point. */
export async function changedIds(
  store: Store,
  siteId: number,
  column: "changeSeq" | "rankSeq",
  afterSeq: number,
): Promise<number[]> {
  const rows = await queryTuples<[number]>(
    store,
    `"id"`,
    `"Miss" WHERE "siteId" = $1 AND "${column}" > $2`,
    siteId,
    afterSeq,
  );
  return rows.flat().sort((a, b) => a - b);
}

export const loadRanks = (store: Store, ids: number[]): Promise<RankRow[]> =>
  queryTuples(
    store,
    `"id", "cluster", "target", "score", "isNearTie"`,
    `"Miss" WHERE "id" IN ${GIVEN_IDS}`,
    asInput(ids),
  );

export async function loadCounts(store: Store, ids: number[]): Promise<MissRows> {
  const given = asInput(ids);
  const counts = <Label>(table: string, label: string) =>
    queryTuples<CountRow<Label>>(
      store,
      `"missId", "day", "${label}", ${HITS}`,
      `"${table}" WHERE "missId" IN ${GIVEN_IDS}`,
      given,
    );
  return {
    misses: await queryTuples(
      store,
      `"id", "path", "kind", "isLive", "lastSeenAt", "finding"`,
      `"Miss" WHERE "id" IN ${GIVEN_IDS}`,
      given,
    ),
    days: await counts<Visitor>("MissDay", "visitor"),
    referrers: await counts<string>("MissReferrer", "referrer"),
  };
}
