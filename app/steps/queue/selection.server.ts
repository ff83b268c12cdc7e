import { normalizePath } from "~client/path";
import { ALL_DAYS, type DayRange } from "~/base/days";
import { Values } from "~/base/sql-values";
import { HITS } from "~/steps/intake/counts/totals.server";
import type { QueueFilter } from "./queue-filter";
import type { Queue } from "./queue.server";
import { isFromSource } from "./referrers.server";
import { LEAST_WORTH_OF_A_VISIT } from "./worth";

/** Some of a site's misses. With nothing set: the open pages and assets, on all days, the most valuable first. */
export type Selection = Partial<QueueFilter> & {
  range?: DayRange;
  /** As `cluster`, for several. */
  clusters?: string[];
  ids?: number[];
};

/** Parts of a statement on `"QueueEntry" e`. */
export interface SelectionSql {
  values: Values;
  where: string;
  /** In the range. */
  hits: string;
  people: string;
}

/** The range, unless it leaves out no hit. */
export const narrowing = ({ span }: Queue, range = ALL_DAYS): DayRange | undefined =>
  span && (range.from > span.from || range.to < span.to) ? range : undefined;

const wordsOf = (text = ""): string[] =>
  text
    .split(/\s+/)
    .filter(Boolean)
    .map((word) => normalizePath(word.replace(/^https?:\/\/[^/]*/i, "")).toLowerCase());

export async function selectionSql(queue: Queue, selection: Selection): Promise<SelectionSql> {
  const { state = "open", kind, verdict, visitor, source, cluster, clusters, ids } = selection;
  const values = new Values();
  const range = narrowing(queue, selection.range);
  const [from, to] = range ? [values.of(range.from), values.of(range.to)] : [];
  const rowsOf = (table: string, condition = "TRUE"): string =>
    `FROM "${table}" c WHERE c."missId" = e."missId" ${range ? `AND c."day" BETWEEN ${from} AND ${to}` : ""} AND ${condition}`;
  const isWithin = `e."firstDay" >= ${from} AND e."lastDay" <= ${to}`;
  const sum = (column: string, condition?: string): string =>
    range
      ? `CASE WHEN ${isWithin} THEN e."${column}" ELSE (SELECT COALESCE(SUM(${HITS}), 0) ${rowsOf("MissDay", condition)}) END`
      : `e."${column}"`;

  // `+ 0` keeps SQLite off the site's indexes. A search reads every row, which is quickest in the table's own order.
  const words = wordsOf(selection.q);
  const skipsIndexes = ids || (words.length > 0 && !cluster && !clusters && kind !== "probe");
  const conditions = [
    `e."siteId" ${skipsIndexes ? "+ 0" : ""} = ${values.of(queue.site.id)}`,
    state === "all" ? `e."state" IN ('open', 'ruled', 'ignored', 'live')` : `e."state" = ${values.of(state)}`,
    kind ? kind !== "all" && `e."kind" = ${values.of(kind)}` : `e."kind" <> 'probe'`,
    // It says nothing new, but lets the index go straight to the probes.
    kind === "probe" && `e."worth" < ${LEAST_WORTH_OF_A_VISIT}`,
    ids && `e."missId" IN ${values.list("INTEGER", ids)}`,
    cluster && `e."cluster" = ${values.of(cluster.replaceAll("\0", "%00"))}`,
    clusters && `e."cluster" IN ${values.list("TEXT", clusters)}`,
    verdict && `e."verdict" = ${values.of(verdict)}`,
    ...words.map((word) => `e."text" LIKE ${values.holding(word)}`),
    range && `e."lastDay" >= ${from} AND e."firstDay" <= ${to}`,
    range &&
      `(e."firstDay" >= ${from} OR e."lastDay" <= ${to} OR e."lastDay" = ${ALL_DAYS.to} OR EXISTS (SELECT 1 ${rowsOf("MissDay")}))`,
    visitor && `EXISTS (SELECT 1 ${rowsOf("MissDay", `c."visitor" = ${values.of(visitor)}`)})`,
    source && `EXISTS (SELECT 1 ${rowsOf("MissReferrer", await isFromSource(queue, source, values, range))})`,
  ];
  return {
    values,
    where: conditions.filter(Boolean).join(" AND "),
    hits: sum("hits"),
    people: sum("people", `c."visitor" = 'person'`),
  };
}
