/** What happened in one context, and how often. */
export interface Outcomes {
  total: number;
  counts: Map<string, number>;
}

/** Counts outcomes by context, such as the folders that the paths of one folder went to. */
export class Tally {
  private readonly byContext = new Map<string, Outcomes>();

  /** Counts one case of a context, which may have had several outcomes or none. */
  add(context: string, outcomes: readonly string[], weight: number): void {
    let known = this.byContext.get(context);
    if (!known) this.byContext.set(context, (known = { total: 0, counts: new Map() }));
    known.total += weight;
    for (const outcome of outcomes) known.counts.set(outcome, (known.counts.get(outcome) ?? 0) + weight);
  }

  of(context: string): Outcomes | undefined {
    const known = this.byContext.get(context);
    return known && known.total > 0 ? known : undefined;
  }
}

export const countOf = (outcomes: Outcomes | undefined, outcome: string): number => outcomes?.counts.get(outcome) ?? 0;

/** The outcome's share of the cases, held back while there are few of them. */
export const shareOf = (outcomes: Outcomes | undefined, outcome: string): number =>
  outcomes ? countOf(outcomes, outcome) / (outcomes.total + 1) : 0;
