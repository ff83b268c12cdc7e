import { inputsOf, type Inputs } from "./features";
import { pairsOf, type Pair } from "./features/pair";
import { withQuery, type Knowledge } from "./query";
import { shortlist } from "./shortlist";

interface Examined extends Inputs {
  /** One for each row. They hold only during the work. */
  pairs: Pair[];
}

/** Shortlists pages for a path and measures each. Training and ranking both see a path through this. */
export function examine<Result>(
  site: Knowledge,
  path: string,
  isAllowed: (target: string) => boolean,
  work: (examined: Examined) => Result,
): Result {
  return withQuery(site, path, (query) => {
    const pairs = pairsOf(query, shortlist(query, isAllowed));
    return work({ pairs, ...inputsOf(query, pairs) });
  });
}
