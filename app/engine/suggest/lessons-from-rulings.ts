import { examine } from "./examine";
import { pageKey, type Ruling } from "./history";
import { type Lesson, lessonOf } from "./model/adapt";
import type { Network } from "./model/network";
import type { Knowledge } from "./query";
import { hashOf, mix } from "./shape/terms";

const MAX_APPROVALS = 200;
const MAX_REFUSALS = 100;
/** Approvals alone would teach that some page is always right, so one in this many is also shown without its target. */
const APPROVALS_PER_REMOVAL = 4;
const SAMPLE_SEED = 13;

function learnFrom(site: Knowledge, network: Network, { path, target, rejected }: Ruling, hidden?: string): Lesson {
  const isAllowed = (page: string): boolean => hidden === undefined || pageKey(page) !== hidden;
  return examine(site, path, isAllowed, (examined) => {
    const keys = examined.pairs.map(({ entry }) => pageKey(entry.page.path));
    const wanted = target ? pageKey(target) : target;
    const isPossible = keys.map((key) => (wanted === undefined ? !rejected.includes(key) : key === wanted));
    return lessonOf(network, examined, [...isPossible, wanted === undefined || !isPossible.includes(true)]);
  });
}

/** A bounded sample of a site's rulings, each seen without itself as evidence. */
export function lessonsFrom(site: Knowledge, network: Network, rulings: Ruling[]): Lesson[] {
  // By hash, so that one more ruling leaves the sample, and so the scores, nearly as they were.
  const shuffled = rulings
    .map((ruling) => ({ ruling, place: mix(hashOf(ruling.path, SAMPLE_SEED)) }))
    .sort((a, b) => a.place - b.place)
    .map(({ ruling }) => ruling);
  const approvals = shuffled.filter(({ target }) => target).slice(0, MAX_APPROVALS);
  const allRefusals = shuffled.filter(({ target }) => !target);
  const keptShare = approvals.length / (rulings.length - allRefusals.length) || 1;
  const refusals = allRefusals.slice(0, Math.min(MAX_REFUSALS, Math.ceil(allRefusals.length * keptShare)));
  const removals = approvals.slice(
    0,
    Math.max(0, Math.round(approvals.length / APPROVALS_PER_REMOVAL) - refusals.length),
  );
  return [
    ...[...approvals, ...refusals].map((ruling) => learnFrom(site, network, ruling)),
    ...removals.map((ruling) => learnFrom(site, network, ruling, pageKey(ruling.target!))),
  ];
}
