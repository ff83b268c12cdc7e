// What a lookup costs as the table grows, and what it takes to swap a table in.
import { createResolver, type Rule } from "~client/index";
import { checkTarget } from "./target";

const SIZES = [100, 10_000, 100_000];
const LOOKUPS = 200_000;
const ROUNDS = 7;
const POPULAR_RULES = 100;
const MAX_SLOWDOWN = 1.5;

const sourceOf = (n: number): string => `/articles/${n.toString(36).padStart(4, "0")}/an-old-address`;

function cpuMs(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function prepare(size: number) {
  const rules = Array.from({ length: size }, (_, n): Rule => ({
    source: sourceOf(n),
    target: `/new/${n}`,
    status: 301,
  }));
  const started = performance.now();
  const resolver = createResolver({ table: { format: 1, version: 1, rules } });
  const loadMs = performance.now() - started;

  /** Every other path has a rule, out of this many that are spread evenly over the table. */
  function trial(rulesAsked: number) {
    const ruleOf = (n: number): number => ((n * 7919) % rulesAsked) * (size / rulesAsked);
    const paths = Array.from({ length: LOOKUPS }, (_, n) => sourceOf(ruleOf(n >> 1) + (n % 2) * size));
    function lookUpAll(): void {
      const hits = paths.reduce((count, path) => count + (resolver.resolve(path) ? 1 : 0), 0);
      if (hits !== LOOKUPS / 2) throw new Error(`${hits} of ${LOOKUPS} lookups matched, where half should.`);
    }
    return { lookUpAll, bestNs: Infinity };
  }
  // Asking for every rule in turn also measures the processor's cache, which a large table does not fit in.
  return { size, loadMs, popular: trial(POPULAR_RULES), all: trial(size) };
}

const tables = SIZES.map(prepare);
for (let round = 0; round < ROUNDS; round++) {
  for (const trial of tables.flatMap(({ popular, all }) => [popular, all])) {
    trial.bestNs = Math.min(trial.bestNs, Math.round((cpuMs(trial.lookUpAll) * 1e6) / LOOKUPS));
  }
}

console.table(
  tables.map(({ size, loadMs, popular, all }) => ({
    "exact rules": size,
    [`ns, ${POPULAR_RULES} rules asked`]: popular.bestNs,
    "ns, every rule asked": all.bestNs,
    "ms to load": Math.round(loadMs),
  })),
);
const slowdown = tables.at(-1)!.popular.bestNs / tables[0]!.popular.bestNs;
checkTarget(
  `the same traffic costs ${slowdown.toFixed(2)} times as much at 100,000 rules as at 100 (at most ${MAX_SLOWDOWN})`,
  slowdown <= MAX_SLOWDOWN,
);
