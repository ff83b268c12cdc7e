import { pathKey } from "~client/path";
import { classifyPath } from "~/engine/paths/classify";
import type { Catalog, Entry } from "./catalog/catalog";
import { hintsFor, type Hints } from "./lessons/hints";
import type { Moves } from "./lessons/moves";
import type { Precedent, Precedents } from "./lessons/precedents";
import { trigramCounter } from "./shape/likeness";
import { shapeOf, type Shape } from "./shape/shape";

const MAX_CONTINUATIONS = 16;

/** All that the ranker knows about a site. */
export interface Knowledge {
  catalog: Catalog;
  precedents: Precedents;
  inferred: Moves;
}

/** A miss, with all that can be worked out before looking at any one page. */
export interface Query {
  miss: Shape;
  isProbe: boolean;
  catalog: Catalog;
  /** Pages whose path goes on from where the miss's stops. */
  continuations: Entry[][];
  precedents: Precedent[];
  approved: Hints;
  inferred: Hints;
  sharedTrigrams(name: string): number;
}

/** The query holds only during `work`, when the path's own redirect and guesses are out of the evidence. */
export function withQuery<Result>(site: Knowledge, path: string, work: (query: Query) => Result): Result {
  const { catalog, precedents, inferred } = site;
  const miss = shapeOf(path);
  const key = pathKey(path);
  const query = (): Query => ({
    miss,
    isProbe: classifyPath(key) === "probe",
    catalog,
    continuations: miss.text ? catalog.continuing(miss.text, MAX_CONTINUATIONS) : [],
    precedents: precedents.nearest(miss, key),
    approved: hintsFor(miss, precedents.moves),
    inferred: hintsFor(miss, inferred),
    sharedTrigrams: trigramCounter(miss.name),
  });
  return precedents.moves.without(key, () => inferred.without(miss.text, () => work(query())));
}
