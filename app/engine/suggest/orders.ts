import { createMatcher, isPattern, type Matcher } from "~client/matcher";
import { normalizePath, pathKey } from "~client/path";
import { pageKey, type Ruling } from "./history";
import type { Override, Ranked, Strategy, SuggesterInput } from "./types";

const matcherOf = (overrides: Override[]): Matcher =>
  createMatcher(overrides.map(({ source, target }) => ({ source, target, status: 301 })));

const certain = (target: string, reason: string): Ranked[] => [{ target, score: 1, reason, evidence: () => [] }];

function bansByTarget(overrides: Override[]): Map<string, Matcher> {
  const bans = new Map<string, Override[]>();
  for (const ban of overrides) {
    if (ban.type !== "ban" || ban.target === null) continue;
    const key = pageKey(ban.target);
    bans.set(key, [...(bans.get(key) ?? []), ban]);
  }
  return new Map([...bans].map(([key, list]) => [key, matcherOf(list)]));
}

/** Puts what editors have ordered before any ranking: pins, bans, rejections and standing rules. */
export function obeyOrders(
  input: SuggesterInput,
  rulings: Map<string, Ruling>,
  strategy: Strategy,
): (path: string) => Ranked[] {
  const { pages, rules = [], overrides = [] } = input;
  const pins = matcherOf(overrides.filter(({ type, target }) => type === "pin" && target !== null));
  const bans = bansByTarget(overrides);
  const redirects = createMatcher(rules);
  const spellings = new Map(pages.map(({ path }) => [normalizePath(path), path]));
  const pageAt = (location: string) => spellings.get(normalizePath(location));

  return (path) => {
    const rejected = rulings.get(pathKey(path))?.rejected ?? [];
    const isAllowed = (target: string): boolean => {
      if (target === path) return false;
      if (rejected.length === 0 && bans.size === 0) return true;
      const key = pageKey(target);
      return !rejected.includes(key) && !bans.get(key)?.match(path);
    };

    const pin = pins.match(path);
    if (pin?.location && normalizePath(pin.location) !== normalizePath(path)) {
      // A pin on this one path is the editor's last word; one on a pattern gives way to a ban or a rejection.
      if (!isPattern(pin.rule.source)) return certain(pin.rule.target!, "pinned by an editor");
      const target = pageAt(pin.location) ?? pin.location;
      if (isAllowed(target)) return certain(target, `pinned by an editor for ${pin.rule.source}`);
    }
    if (pageAt(path) !== undefined) return [];

    const redirect = redirects.match(path);
    if (redirect?.location === null) return [];
    const target = redirect ? pageAt(redirect.location.replace(/#.*/s, "")) : undefined;
    if (redirect && target && isAllowed(target))
      return certain(target, `the rule for ${redirect.rule.source} sends it here`);
    return strategy(path, isAllowed);
  };
}
