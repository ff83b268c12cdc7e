import { INPUTS, PAGE_INPUTS, type Inputs } from "../features";

/** Each list starts with the direct weight, followed by one weight for each hidden unit. */
export interface Weights {
  inputs: Record<string, number[]>;
  bias: number[];
  /** From each hidden unit to the score. */
  output: number[];
}

/** Scores a page by a weighted sum plus one hidden layer. "No page is right" always scores 0. */
export class Network {
  private readonly width: number;
  private readonly matrix: Float64Array;
  private readonly base: Float64Array;
  private readonly sums: Float64Array;

  constructor(private readonly weights: Weights) {
    this.width = weights.bias.length;
    this.matrix = new Float64Array(INPUTS.length * this.width);
    INPUTS.forEach(({ name }, input) => this.matrix.set(weights.inputs[name] ?? [], input * this.width));
    this.base = new Float64Array(this.width);
    this.sums = new Float64Array(this.width);
  }

  /** The log-odds of each page against "no page is right". */
  logits({ rows, shared }: Inputs): number[] {
    const { base, sums, width } = this;
    const { bias, output } = this.weights;
    base.set(bias);
    this.accumulate(base, shared, PAGE_INPUTS);
    return rows.map((row) => {
      sums.set(base);
      this.accumulate(sums, row, 0);
      let logit = sums[0]!;
      for (let unit = 1; unit < width; unit++) if (sums[unit]! > 0) logit += sums[unit]! * output[unit - 1]!;
      return logit;
    });
  }

  private accumulate(sums: Float64Array, values: number[], firstInput: number): void {
    const { matrix, width } = this;
    for (let input = 0; input < values.length; input++) {
      const value = values[input]!;
      if (value === 0) continue;
      const start = (firstInput + input) * width;
      for (let unit = 0; unit < width; unit++) sums[unit]! += value * matrix[start + unit]!;
    }
  }
}

/** A softmax over the pages and "no page is right", which gets what they leave of 1. */
export function probabilities(logits: number[]): number[] {
  const top = Math.max(0, ...logits);
  const odds = logits.map((logit) => Math.exp(logit - top));
  const total = odds.reduce((sum, value) => sum + value, Math.exp(-top));
  return odds.map((value) => value / total);
}
