type Key = string | number;

/** What happened in one context, and how often. */
export interface Outcomes<Outcome extends Key = number> {
  total: number;
  counts: Map<Outcome, number>;
}

/** Counts outcomes by context, such as the folders that the paths of one folder went to. */
export class Tally<Outcome extends Key = number> {
  private readonly byContext = new Map<Key, Outcomes<Outcome>>();

  /** Counts one case of a context, which may have had several outcomes or none. */
  add(context: Key, outcomes: readonly Outcome[], weight: number): void {
    let known = this.byContext.get(context);
    if (!known) this.byContext.set(context, (known = { total: 0, counts: new Map() }));
    known.total += weight;
    for (const outcome of outcomes) known.counts.set(outcome, (known.counts.get(outcome) ?? 0) + weight);
  }

  of(context: Key): Outcomes<Outcome> | undefined {
    const known = this.byContext.get(context);
    return known && known.total > 0 ? known : undefined;
  }
}

export const countOf = <Outcome extends Key>(outcomes: Outcomes<Outcome> | undefined, outcome: Outcome): number =>
  outcomes?.counts.get(outcome) ?? 0;

/** The outcome's share of the cases, held back while there are few of them. */
export const shareOf = <Outcome extends Key>(outcomes: Outcomes<Outcome> | undefined, outcome: Outcome): number =>
  outcomes ? countOf(outcomes, outcome) / (outcomes.total + 1) : 0;
