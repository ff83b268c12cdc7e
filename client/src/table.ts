export type RuleStatus = 301 | 302 | 307 | 308 | 410;

export interface Rule {
  /** An exact path, or a pattern with `*` and `:name`. */
  source: string;
  /** Null when the status is 410. */
  target: string | null;
  status: RuleStatus;
}

/** What `table.json` serves. */
export interface Table {
  format: 1;
  version: number;
  rules: Rule[];
}
