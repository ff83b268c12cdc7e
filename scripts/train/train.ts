// Usage: npm run train [-- SITES_FOLDER]. Writes the shipped weights, and prints how they and the left-out models do.
import { writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { packageFile } from "~/base/package-file.server";
import type { Weights } from "~/engine/suggest/model/network";
import { markSite } from "./evaluate";
import { examplesOf, type Example } from "./examples";
import { figuresOf } from "./figures";
import { fit, type Pool } from "./fit";
import { Random } from "./random";
import { scenariosOf } from "./scenarios";
import { readSites, type LabelledSite } from "./sites";
import { syntheticScenariosOf } from "./synthetic";

const SEED = 7;
/** The share of training that each kind of data gets, whatever its size. */
const SHARES = { traffic: 0.46, moves: 0.27, synthetic: 0.27 };
const WEIGHTS_FILE = packageFile("app/engine/suggest/model/weights.json");

interface Prepared {
  site: LabelledSite;
  real: Example[];
  synthetic: Example[];
}

function prepare(site: LabelledSite, at: number): Prepared {
  console.error(`Measuring ${site.name}`);
  const random = new Random(at + 1);
  return {
    site,
    real: scenariosOf(site, random).flatMap(examplesOf),
    synthetic: syntheticScenariosOf(site, random).flatMap(examplesOf),
  };
}

/** Within a group, a site counts as the square root of its cases, so that the largest does not drown the rest. */
function train(prepared: Prepared[]): Weights {
  const sizeOf = ({ site }: Prepared) => Math.sqrt(site.cases.length);
  const pools = prepared.flatMap((one): Pool[] => {
    const group = prepared.filter(({ site }) => site.group === one.site.group);
    const groupSize = group.reduce((sum, other) => sum + sizeOf(other), 0);
    return [
      { weight: (SHARES[one.site.group] * sizeOf(one)) / groupSize, examples: one.real },
      { weight: SHARES.synthetic / prepared.length, examples: one.synthetic },
    ];
  });
  return fit(pools, new Random(SEED));
}

function report(title: string, models: { site: LabelledSite; weights: Weights }[], isAlone = false): void {
  const table: Record<string, ReturnType<typeof figuresOf>> = {};
  for (const isWarm of [false, true]) {
    const mode = isWarm ? "warm" : "cold";
    const marked = models.map(({ site, weights }) => ({ site, rows: markSite(site, weights, { isWarm, isAlone }) }));
    for (const group of ["traffic", "moves"]) {
      const members = marked.filter(({ site }) => site.group === group);
      table[`${group} ${mode}`] = figuresOf(members.flatMap(({ rows }) => rows));
      if (members.length > 1) for (const { site, rows } of members) table[`  ${site.name} ${mode}`] = figuresOf(rows);
    }
  }
  console.log(`\n${title}`);
  console.table(table);
}

const prepared = readSites(process.argv[2] ?? packageFile("../shared/data/sites")).map(prepare);
console.error("Training on all sites");
const weights = train(prepared);
const style = { ...(await resolveConfig(WEIGHTS_FILE)), filepath: WEIGHTS_FILE };
writeFileSync(WEIGHTS_FILE, await format(JSON.stringify(weights), style));

const leftOut = prepared.map((one) => {
  console.error(`Training without ${one.site.name}`);
  return { site: one.site, weights: train(prepared.filter((other) => other !== one)) };
});
const shipped = prepared.map(({ site }) => ({ site, weights }));
report("The shipped weights, trained on these sites", shipped);
report("The shipped weights, one path at a time with no other open misses", shipped, true);
report("Each site left out of training", leftOut);
report("Each site left out of training, one path at a time", leftOut, true);
