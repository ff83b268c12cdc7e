import { createMatcher } from "~client/matcher";
import type { Rule } from "~client/table";
import { exampleOf } from "./examples";
import { onSite } from "./url";

/** A rule that shortens the path may match its own target once. One that still does after this many hops always will. */
const HOPS = 3;

/** Whether a rule keeps matching its own target. Loops of several rules are for `findLoops`. */
export function feedsItself(rule: Rule, hosts: string[]): boolean {
  const matcher = createMatcher([rule]);
  let url: string | undefined = exampleOf(rule.source);
  for (let hop = 0; url !== undefined && hop < HOPS; hop++) {
    const location: string | null | undefined = matcher.match(url)?.location;
    url = location ? onSite(location, hosts) : undefined;
  }
  return url !== undefined;
}
