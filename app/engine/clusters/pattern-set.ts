import { createMatcher } from "~client/matcher";
import { normalizePath, pathKey } from "~client/path";
import { ownCluster, type RankedMiss } from "./group";
import type { Rewrite } from "./rewrites";

/** Patterns that were mined already, the best first, to be tried on one miss at a time. */
export class PatternSet {
  readonly #patterns;

  constructor(patterns: Rewrite[]) {
    this.#patterns = patterns.map(({ source, target }) => ({
      source,
      folder: normalizePath(source.replace(/\/[*:].*/s, "")),
      matcher: createMatcher([{ source, target, status: 301 }]),
    }));
  }

  /** Where each pattern that takes the path would send it. */
  landings(path: string): { source: string; location: string }[] {
    return this.#patterns.flatMap(({ source, folder, matcher }) => {
      const location = path.startsWith(folder) && matcher.match(path)?.location;
      return location ? { source, location: location.replace(/\?.*/s, "") } : [];
    });
  }

  /** A miss joins the first pattern that agrees with its own suggestion. */
  clusterOf(miss: RankedMiss, landings = this.landings(miss.path)): string {
    const { target } = miss;
    const agreeing = target === null ? undefined : landings.find(({ location }) => pathKey(location) === pathKey(target));
    return agreeing ? `pattern:${agreeing.source}` : ownCluster(miss);
  }
}
