// A client of 0.1.0 reads `rules` and nothing else. It must give each request the right answer or none.
import { foldCase } from "~client/path";
import { bySpecificity, toRoute, type Route } from "~client/route";
import { isPattern } from "~client/source";
import { ruleOf, type Rule, type ServedTable, type Table } from "~client/table";
import { indexByStart } from "./by-start";
import { isNewKind } from "./kinds";
import { overlap } from "./overlap";

/** Past this, a pattern is held back unchecked, which is always safe. */
const MAX_COMPARISONS = 2_000_000;

/** An exact rule that ignores case is still right for the spelling that it was written in. */
function asWritten(route: Route): Rule | undefined {
  const rule = ruleOf({ ...route.rule, ignoreCase: false });
  const isAlike = !isPattern(rule.source) && !isNewKind(rule) && toRoute(rule).finalSlash === route.finalSlash;
  return isAlike ? rule : undefined;
}

/** Holds back each rule of a new kind, and each rule that would answer a request in place of one that is held back. */
function splitRules(rules: Rule[]): Pick<ServedTable, "rules" | "rulesV2"> {
  const routes = rules.map(toRoute).sort(bySpecificity);
  const routesFrom = indexByStart(routes);
  const heldBack = new Set<Route>();
  const heldByPath = new Map<string, Route[]>();
  const forOlder = new Map<Rule, Rule>();
  let comparisons = 0;

  // Routes come in the order in which they win, so all that are held back so far win over this one.
  function isShadowed(route: Route): boolean {
    const [path = ""] = route.texts;
    if (route.wildcards.length === 0) {
      return (heldByPath.get(foldCase(path)) ?? []).some((held) => held.ignoreCase || held.texts[0] === path);
    }
    if (comparisons > MAX_COMPARISONS) return true;
    const near = routesFrom(path);
    comparisons += near.length;
    return near.some((other) => heldBack.has(other) && overlap(route, other));
  }

  for (const route of routes) {
    const older = isNewKind(route.rule) ? asWritten(route) : route.rule;
    if (older && !isShadowed(route)) forOlder.set(route.rule, older);
    if (forOlder.get(route.rule) === route.rule) continue;
    heldBack.add(route);
    const path = foldCase(route.texts[0]!);
    if (route.wildcards.length === 0 && !heldByPath.get(path)?.push(route)) heldByPath.set(path, [route]);
  }
  return {
    rules: rules.flatMap((rule) => forOlder.get(rule) ?? []),
    rulesV2: rules.filter((rule) => forOlder.get(rule) !== rule),
  };
}

/** The reverse of `withAllRules`. A table with no rule of a new kind is served as 0.1.0 served it. */
export function toServedTable({ format, version, rules, cacheSeconds }: Table): ServedTable {
  const bare = rules.map(ruleOf);
  return {
    format,
    version,
    ...(cacheSeconds !== undefined && { cacheSeconds }),
    ...(bare.some(isNewKind) ? splitRules(bare) : { rules: bare }),
  };
}
