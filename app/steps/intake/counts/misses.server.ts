import type { Store } from "~/base/db/db";
import { type Columns, executeForRows, insertRows, queryTuples, selectInput } from "~/base/db/sql";
import type { MissCounts, Tally } from "./tally";

const SEEN: Columns = {
  changeSeq: "INTEGER",
  lastSeenAt: "DOUBLE PRECISION",
  lastConfirmedAt: "DOUBLE PRECISION",
  lastBeaconAt: "DOUBLE PRECISION",
  isWanted: "BOOLEAN",
  weight: "DOUBLE PRECISION",
};

const latest = (column: string): string => `"${column}" = GREATEST("Miss"."${column}", seen."${column}")`;
// A miss that only beacons had reported is ranked again once it is confirmed, since it may now be auto-approved.
const UPDATE_KNOWN = `UPDATE "Miss" SET "changeSeq" = seen."changeSeq",
    ${["lastSeenAt", "lastConfirmedAt", "lastBeaconAt"].map(latest).join(", ")},
    "cluster" = CASE WHEN "Miss"."lastConfirmedAt" = 0 AND seen."lastConfirmedAt" > 0 THEN NULL ELSE "Miss"."cluster" END,
    "isWanted" = "Miss"."isWanted" OR seen."isWanted", "weight" = "Miss"."weight" + seen."weight"
  FROM (${selectInput({ id: "INTEGER", ...SEEN })}) AS seen WHERE "Miss"."id" = seen."id"`;

export async function missIds(tx: Store, siteId: number, paths: string[]): Promise<Map<string, number>> {
  if (paths.length === 0) return new Map();
  const from = `"Miss" WHERE "siteId" = $2 AND "path" IN (${selectInput({ path: "TEXT" })})`;
  const input = JSON.stringify(paths.map((path) => [path]));
  return new Map(await queryTuples<[string, number]>(tx, `"path", "id"`, from, input, siteId));
}

/**
 * Makes or updates the tally's rows in Miss, and gives their ids by path. It is no upsert,
 * because on PostgreSQL that would use up an id for every update.
 */
export async function saveMisses(tx: Store, siteId: number, changeSeq: number, tally: Tally) {
  const seen = ({ lastSeenAt, lastConfirmedAt, isWanted, weight }: MissCounts) => {
    return [changeSeq, lastSeenAt, lastConfirmedAt, tally.channel === "beacon" ? lastSeenAt : 0, isWanted, weight];
  };
  const ids = await missIds(tx, siteId, [...tally.misses.keys()]);
  const [knownRows, newRows, newPaths] = [[], [], []] as [
    ReturnType<typeof seen>[],
    (string | number | boolean)[][],
    string[],
  ];
  for (const [path, miss] of tally.misses) {
    const id = ids.get(path);
    if (id !== undefined) knownRows.push([id, ...seen(miss)]);
    else newRows.push([siteId, path, miss.kind, ...seen(miss)]);
    if (id === undefined) newPaths.push(path);
  }
  await executeForRows(tx, UPDATE_KNOWN, knownRows);
  await insertRows(tx, "Miss", { siteId: "INTEGER", path: "TEXT", kind: "TEXT", ...SEEN }, newRows);
  const newIds = await missIds(tx, siteId, newPaths);
  return { ids: new Map([...ids, ...newIds]), newIds: new Set(newIds.values()) };
}
