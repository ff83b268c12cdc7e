// How often other libraries put the right page first. Pathmend's own figures come from `npm run train`.
import { spread } from "~/base/spread";
import { GROUPS } from "../scripts/train/sites";
import { LIBRARIES, type Rank, type Site, sitesOfPaths } from "./support/libraries";

/** They scan every page, so they get an even sample of a large site's cases. */
const CASES_PER_SITE = 100;

const sites = sitesOfPaths();

function top1(setUp: (site: Site) => Rank, group: string): number {
  const areRight = sites
    .filter((site) => site.group === group)
    .flatMap((site) => {
      const [rank, fixable] = [setUp(site), site.cases.filter(({ target }) => target !== null)];
      return spread(fixable, CASES_PER_SITE).map(({ path, target }) => rank(path)[0] === target);
    });
  return Math.round((100 * areRight.filter(Boolean).length) / areRight.length);
}

const rowOf = (setUp: (site: Site) => Rank) => Object.fromEntries(GROUPS.map((group) => [group, top1(setUp, group)]));
console.table(Object.fromEntries(Object.entries(LIBRARIES).map(([name, setUp]) => [name, rowOf(setUp)])));
