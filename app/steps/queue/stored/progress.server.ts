import type { Store } from "~/base/db/db";
import { type Columns, insertRows, query } from "~/base/db/sql";
import type { Site } from "~/steps/sites/site";
import type { Judge } from "../judge.server";

/** A site's row in Queue; prisma/schema/queue.prisma says what each field is. */
export type Progress = Record<Exclude<keyof typeof START, "sweepPrefix">, number> & { sweepPrefix: string | null };

/** A transaction that holds the site's lock, and will save `progress`. */
export interface QueueWrite {
  tx: Store;
  site: Site;
  judge: Judge;
  progress: Progress;
}

const START = {
  revision: -1,
  purgeSeq: 0,
  changeSeq: -1,
  lastMissId: 0,
  sweepPrefix: null,
  sweptMissId: 0,
  unranked: 0,
  clusters: 0,
  paths: 0,
  hits: 0,
  confident: 0,
  confidentHits: 0,
};
const NAMES = Object.keys(START) as (keyof Progress)[];
const COLUMNS: Columns = {
  siteId: "INTEGER",
  ...Object.fromEntries(NAMES.map((name) => [name, "DOUBLE PRECISION"])),
  sweepPrefix: "TEXT",
};

export const replacing = (key: string, names: string[]): string =>
  `(${key}) DO UPDATE SET ${names.map((name) => `"${name}" = excluded."${name}"`).join(", ")}`;

export async function loadProgress(store: Store, siteId: number): Promise<Progress> {
  const [row] = await query<Progress>(store, `SELECT * FROM "Queue" WHERE "siteId" = $1`, siteId);
  return row ?? { ...START };
}

export async function saveProgress(tx: Store, siteId: number, progress: Progress): Promise<void> {
  const row = [siteId, ...NAMES.map((name) => progress[name])];
  await insertRows(tx, "Queue", COLUMNS, [row], replacing(`"siteId"`, NAMES));
}
