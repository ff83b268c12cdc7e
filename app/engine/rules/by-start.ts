import { foldCase } from "~client/path";
import type { Route } from "~client/route";

/** Finds the routes whose fixed start agrees with a given start in any case, without looking at all the others. */
export function indexByStart(routes: Route[]): (start: string) => Route[] {
  // Without its final slash, since `/docs/*` also matches `/docs`.
  const entries = routes
    .map((route) => ({ route, start: foldCase(route.texts[0]!).replace(/\/$/, "") }))
    .sort((a, b) => Number(a.start > b.start) - Number(a.start < b.start));
  const lengths = new Set(entries.map(({ start }) => start.length));

  function firstFrom(start: string): number {
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (entries[middle]!.start < start) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  const between = (from: string, to: string) => entries.slice(firstFrom(from), firstFrom(to)).map(({ route }) => route);

  return (given) => {
    const start = foldCase(given);
    const shorter = [...lengths].filter((length) => length < start.length).map((length) => start.slice(0, length));
    return [...shorter.flatMap((part) => between(part, `${part}\0`)), ...between(start, `${start}\uFFFF`)];
  };
}
