// Resolvers, exports and people have seen the version numbers that were published after a backup was made.
// A restore notes the highest, so that none is given to another table.
import type { Store } from "../db";
import { execute, query } from "../sql";

/** When nothing is left to say how many there were, one number is skipped for each such span since the backup. */
const MS_PER_VERSION = 60_000;

interface Numbering {
  id: number;
  host: string;
  createdAt: number;
  version: number;
}

export const numberingOf = (store: Store): Promise<Numbering[]> =>
  query<Numbering>(
    store,
    `SELECT "id", "host", "createdAt", GREATEST(
      COALESCE((SELECT MAX("version") FROM "PublishedTable" WHERE "siteId" = "Site"."id"), 0),
      COALESCE((SELECT "version" FROM "SpentVersion" WHERE "siteId" = "Site"."id"), 0)
    ) AS "version" FROM "Site"`,
  );

/** No later than when the backup was made. */
async function lastSignOfLife(backup: Store, { id: siteId, createdAt }: Numbering): Promise<number> {
  const where = { siteId };
  const { at } = (await backup.historyEntry.aggregate({ where, _max: { at: true } }))._max;
  const { lastPollAt } = (await backup.resolverPoll.aggregate({ where, _max: { lastPollAt: true } }))._max;
  return Math.max(createdAt, at?.getTime() ?? 0, lastPollAt ?? 0);
}

/** `replaced` is the numbering of the data that the backup has just taken the place of. */
export async function noteSpentVersions(to: Store, backup: Store, replaced: Numbering[]): Promise<void> {
  for (const site of await numberingOf(backup)) {
    // A site keeps its id and the time of its making through a change of name.
    const itself = replaced.find(({ id, createdAt }) => id === site.id && createdAt === site.createdAt);
    const namesake = replaced.find(({ host }) => host === site.host);
    const unknown = itself ? 0 : Math.floor((Date.now() - (await lastSignOfLife(backup, site))) / MS_PER_VERSION);
    const spent = Math.max(site.version + unknown, itself?.version ?? 0, namesake?.version ?? 0);
    if (spent <= site.version) continue;
    const sql = `INSERT INTO "SpentVersion" ("siteId", "version") VALUES ($1, $2)
      ON CONFLICT ("siteId") DO UPDATE SET "version" = excluded."version"`;
    await execute(to, sql, site.id, spent);
  }
}
