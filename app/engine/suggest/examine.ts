import { inputsOf, type Inputs } from "./features";
import { pairOf, type Pair } from "./features/pair";
import { withQuery, type Knowledge } from "./query";
import { shortlist } from "./shortlist";

interface Examined extends Inputs {
  /** One for each row. */
  pairs: Pair[];
}

/** Shortlists pages for a path and measures each. Training and ranking both see a path through this. */
export function examine(site: Knowledge, path: string, isAllowed: (target: string) => boolean): Examined {
  return withQuery(site, path, (query) => {
    const pairs = shortlist(query, isAllowed).map((entry) => pairOf(query, entry));
    return { pairs, ...inputsOf(query, pairs) };
  });
}
