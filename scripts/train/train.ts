// Usage: npm run train [-- --weights-only] [--data FOLDER].
// Writes the shipped weights, then prints how each site does with a model that was trained without it.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { packageFile } from "~/base/package-file.server";
import type { Weights } from "~/engine/suggest/model/network";
import { markSite, type Conditions } from "./evaluate";
import { figuresOf } from "./figures";
import { fit } from "./fit";
import { measure, poolsOf } from "./pools";
import { Random } from "./random";
import { GROUPS, readSites } from "./sites";

const SEED = 7;
const WEIGHTS_FILE = packageFile("app/engine/suggest/model/weights.json");
const MODES: Record<string, Conditions> = {
  cold: {},
  warm: { isWarm: true },
  remembered: { isRemembered: true },
  "cold, alone": { isAlone: true },
  "cold, paths only": { isPathsOnly: true },
  "warm, paths only": { isWarm: true, isPathsOnly: true },
  "remembered, paths only": { isRemembered: true, isPathsOnly: true },
};

const { values: options } = parseArgs({ options: { "weights-only": { type: "boolean" }, data: { type: "string" } } });
const sites = readSites(options.data ?? packageFile("../shared/data"));
const measured = sites.map((site, at) => {
  console.error(`Measuring ${site.name}`);
  return measure(site, at + 1);
});

function trainWithout(family?: string): Weights {
  console.error(family ? `Training without ${family}` : "Training on all sites");
  return fit(poolsOf(measured.filter((site) => site.family !== family)), new Random(SEED));
}

function report(leftOut: Map<string, Weights>): void {
  const byGroup: Record<string, ReturnType<typeof figuresOf>> = {};
  const bySite: typeof byGroup = {};
  for (const group of GROUPS) {
    for (const [mode, conditions] of Object.entries(MODES)) {
      if (group !== "content" && (conditions.isRemembered || conditions.isPathsOnly)) continue;
      const marked = sites
        .filter((site) => site.group === group)
        .flatMap((site) => {
          const rows = markSite(site, leftOut.get(site.family)!, conditions);
          if (!conditions.isAlone && !conditions.isPathsOnly) bySite[`${site.name} ${mode}`] = figuresOf(rows);
          return rows;
        });
      byGroup[`${group} ${mode}`] = figuresOf(marked);
    }
  }
  console.table(bySite);
  console.table(byGroup);
}

const style = { ...(await resolveConfig(WEIGHTS_FILE)), filepath: WEIGHTS_FILE };
writeFileSync(WEIGHTS_FILE, await format(JSON.stringify(trainWithout()), style));
if (!options["weights-only"]) {
  const families = [...new Set(sites.map(({ family }) => family))];
  report(new Map(families.map((family) => [family, trainWithout(family)])));
}
