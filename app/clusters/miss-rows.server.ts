import type { Store } from "~/db/db";
import { queryTuples, selectInput } from "~/db/sql";
import type { Kind } from "~/paths/classify";
import type { Visitor } from "~/paths/visitor";

type Flag = boolean | number;
type MissRow = [
  id: number,
  path: string,
  kind: Kind,
  isLive: Flag,
  lastSeenAt: number,
  cluster: string | null,
  target: string | null,
  score: number,
  isNearTie: Flag,
];
type CountRow<Label> = [missId: number, day: number, label: Label, hits: number];

/** A visit that several channels saw counts once. */
export const HITS = `GREATEST("log", "middleware", "beacon", "report")`;
const GIVEN_IDS = `(${selectInput({ id: "INTEGER" })})`;

export const changedMissIds = async (store: Store, siteId: number, afterSeq: number): Promise<number[]> =>
  (await queryTuples<[number]>(store, `"id"`, `"Miss" WHERE "siteId" = $1 AND "changeSeq" > $2`, siteId, afterSeq))
    .flat()
    .sort((a, b) => a - b);

export async function loadMissRows(store: Store, ids: number[]) {
  const given = JSON.stringify(ids.map((id) => [id]));
  const columns = `"id", "path", "kind", "isLive", "lastSeenAt", "cluster", "target", "score", "isNearTie"`;
  const counts = <Label>(table: string, label: string) =>
    queryTuples<CountRow<Label>>(
      store,
      `"missId", "day", "${label}", ${HITS}`,
      `"${table}" WHERE "missId" IN ${GIVEN_IDS}`,
      given,
    );
  return {
    misses: await queryTuples<MissRow>(store, columns, `"Miss" WHERE "id" IN ${GIVEN_IDS}`, given),
    days: await counts<Visitor>("MissDay", "visitor"),
    referrers: await counts<string>("MissReferrer", "referrer"),
  };
}
