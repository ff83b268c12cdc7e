import type { DayRange } from "~/base/days";

/** Running totals of many misses' triples of day, place and hits. */
export class DayTotals {
  readonly #byDay = new Map<number, Map<number, number>>();

  /** A sign of -1 takes the triples out again. */
  add(triples: number[], sign: 1 | -1): void {
    for (let i = 0; i < triples.length; i += 3) {
      const [day, place] = [triples[i]!, triples[i + 1]!];
      let places = this.#byDay.get(day);
      if (!places) this.#byDay.set(day, (places = new Map<number, number>()));
      places.set(place, (places.get(place) ?? 0) + sign * triples[i + 2]!);
    }
  }

  each({ from, to }: DayRange, visit: (place: number, hits: number, day: number) => void): void {
    for (const [day, places] of this.#byDay) {
      if (day >= from && day <= to) places.forEach((hits, place) => visit(place, hits, day));
    }
  }
}
