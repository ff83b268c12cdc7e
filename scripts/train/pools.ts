import { examplesOf, type Example } from "./examples";
import type { Pool } from "./fit";
import { Random } from "./random";
import { scenariosOf } from "./scenarios";
import type { LabelledSite } from "./sites";
import { syntheticScenariosOf } from "./synthetic";

/** The weight of each kind of data in training, whatever its size. */
const SHARES = { content: 0.55, migrations: 0.2, traffic: 0.13, synthetic: 0.25 };

export interface Measured extends Pick<LabelledSite, "group" | "family"> {
  real: Example[];
  /** Made from this site's words, so it is left out with the site. */
  synthetic: Example[];
}

export function measure(site: LabelledSite, seed: number): Measured {
  const random = new Random(seed);
  return {
    group: site.group,
    family: site.family,
    real: scenariosOf(site, random).flatMap(examplesOf),
    synthetic: syntheticScenariosOf(site, random).flatMap(examplesOf),
  };
}

/** Within a group each site counts the same, however many redirects it has. */
export const poolsOf = (sites: Measured[]): Pool[] =>
  sites.flatMap(({ group, real, synthetic }) => [
    { weight: SHARES[group] / sites.filter((other) => other.group === group).length, examples: real },
    { weight: SHARES.synthetic / sites.length, examples: synthetic },
  ]);
