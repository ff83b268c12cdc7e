export type RuleStatus = 301 | 302 | 307 | 308 | 410;

export interface Rule {
  /** An exact path, or a pattern with `*`, `**`, `:name` and `{#name}`. */
  source: string;
  /** Null when the status is 410. */
  target: string | null;
  status: RuleStatus;
  /** The letters A to Z in the source's path match in either case. */
  ignoreCase?: boolean;
  /** The visitor's query is not passed on. */
  dropsQuery?: boolean;
}

export interface Table {
  format: 1;
  version: number;
  rules: Rule[];
  /** How long a browser may keep a permanent redirect. Without it, a browser may keep one for ever. */
  cacheSeconds?: number;
}

/** What `table.json` serves. Clients of 0.1.0 read only `rules`, so that list holds only what they get right. */
export interface ServedTable extends Table {
  /** The other rules. Each takes the place of any in `rules` that has its source. */
  rulesV2?: Rule[];
}

/** What a resolver tells Pathmend that it reads. One that says nothing reads only `rules`. */
export const RULES_READ = 2;

/** Only what a table holds of a rule, with no flag that is off. */
export function ruleOf({ source, target, status, ignoreCase, dropsQuery }: Rule): Rule {
  const rule: Rule = { source, target, status };
  if (ignoreCase) rule.ignoreCase = true;
  if (dropsQuery) rule.dropsQuery = true;
  return rule;
}
