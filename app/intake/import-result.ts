/** Why a line or row was left out, in words that follow a count. */
export const SKIP_REASONS = {
  unreadable: "in no known format",
  cut_short: "cut short",
  half_written: "still being written, with no line end",
  line_too_long: "too long",
  bad_request: "with no path in the request",
  bad_status: "with no status",
  bad_time: "with no readable time",
  not_a_request: "that tell of no request",
  also_in_access_log: "of the error log that the access log repeats",
  path_too_long: "with too long a path",
  not_missing: "with a status other than 404 or 410",
  external_link: "that link to other sites",
  unknown_host: "for a host that no site has",
  other_site: "for another site",
  no_site: "with no host to tell their site",
};

export type SkipReason = keyof typeof SKIP_REASONS;

export const MAX_NAMED_HOSTS = 20;

export interface ImportResult {
  /** Without blank lines and headers. */
  lines: number;
  /** The 404 and 410 requests newly stored. */
  misses: number;
  /** Those that an earlier import had stored. */
  duplicates: number;
  /** By a key of SKIP_REASONS. */
  skipped: Record<string, number>;
  format: string;
  /** Live pages that were not known before. */
  pages: number;
  /** Requests newly stored that a published rule answered. */
  ruleHits: number;
  /** New misses by site. */
  sites: Record<string, number>;
  /** Lines by the hosts that the file names, for the first few. */
  hosts: Record<string, number>;
  /** Those of `hosts` that no site took. */
  unknownHosts: string[];
  warnings: string[];
}

export const emptyResult = (): ImportResult => ({
  lines: 0,
  misses: 0,
  duplicates: 0,
  skipped: {},
  format: "",
  pages: 0,
  ruleHits: 0,
  sites: {},
  hosts: {},
  unknownHosts: [],
  warnings: [],
});

/** Keys may come from strangers, so `constructor` and `__proto__` must be keys like any other. */
export function addCount(counts: Record<string, number>, key: string, count = 1): void {
  const value = (Object.hasOwn(counts, key) ? (counts[key] ?? 0) : 0) + count;
  Object.defineProperty(counts, key, { value, enumerable: true, writable: true, configurable: true });
}

/** The result of several files as one. */
export function sumResults(results: ImportResult[]): ImportResult {
  const sum = emptyResult();
  for (const result of results) {
    for (const field of ["lines", "misses", "duplicates", "pages", "ruleHits"] as const) sum[field] += result[field];
    for (const field of ["skipped", "sites", "hosts"] as const) {
      for (const [key, count] of Object.entries(result[field])) addCount(sum[field], key, count);
    }
  }
  const distinct = (pick: (result: ImportResult) => string | string[]) => [...new Set(results.flatMap(pick))];
  return {
    ...sum,
    format: distinct(({ format }) => format || []).join(", "),
    unknownHosts: distinct(({ unknownHosts }) => unknownHosts).slice(0, MAX_NAMED_HOSTS),
    warnings: distinct(({ warnings }) => warnings),
  };
}
