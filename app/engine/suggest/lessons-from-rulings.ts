import { spread } from "~/base/spread";
import { examine } from "./examine";
import { pageKey, type Ruling } from "./history";
import type { Lesson } from "./model/adapt";
import type { Knowledge } from "./query";

const MAX_APPROVALS = 200;
const MAX_REFUSALS = 100;
/** Approvals alone would teach that some page is always right, so one in this many is also shown without its target. */
const APPROVALS_PER_REMOVAL = 4;

function lessonOf(site: Knowledge, { path, target, rejected }: Ruling, hidden?: string): Lesson {
  const { keys, rows, shared } = examine(
    site,
    path,
    (page) => pageKey(page) !== hidden,
    (examined) => ({
      keys: examined.pairs.map(({ entry }) => pageKey(entry.page.path)),
      rows: examined.rows.map((row) => row.slice()),
      shared: examined.shared,
    }),
  );
  const wanted = target ? pageKey(target) : target;
  const isPossible = keys.map((key) => (wanted === undefined ? !rejected.includes(key) : key === wanted));
  return { rows, shared, isPossible: [...isPossible, wanted === undefined || !isPossible.includes(true)] };
}

/** A bounded sample of a site's rulings, each seen without itself as evidence. */
export function lessonsFrom(site: Knowledge, rulings: Ruling[]): Lesson[] {
  const approvals = spread(
    rulings.filter(({ target }) => target),
    MAX_APPROVALS,
  );
  const allRefusals = rulings.filter(({ target }) => !target);
  const keptShare = approvals.length / (rulings.length - allRefusals.length) || 1;
  const refusals = spread(allRefusals, Math.min(MAX_REFUSALS, Math.ceil(allRefusals.length * keptShare)));
  const removals = spread(
    approvals,
    Math.max(0, Math.round(approvals.length / APPROVALS_PER_REMOVAL) - refusals.length),
  );
  return [
    ...[...approvals, ...refusals].map((ruling) => lessonOf(site, ruling)),
    ...removals.map((ruling) => lessonOf(site, ruling, pageKey(ruling.target!))),
  ];
}
