import { INPUTS, PAGE_INPUTS } from "../features";
import type { Evidence } from "../types";
import type { Network } from "./network";

const LEAST_WEIGHT = 0.05;
const LABELS = [...new Set(INPUTS.map(({ label }) => label))];

/** What each kind of evidence adds to a page's log-odds: how far they fall when its inputs are set to zero. */
export function evidenceFor(network: Network, row: number[], shared: number[]): Evidence[] {
  const logitWithout = (label?: string): number => {
    const hide = (values: number[], first: number) =>
      values.map((value, at) => (INPUTS[first + at]!.label === label ? 0 : value));
    return network.logits({ rows: [hide(row, 0)], shared: hide(shared, PAGE_INPUTS) })[0]!;
  };
  const whole = logitWithout();
  return LABELS.map((label) => ({ label, weight: Math.round((whole - logitWithout(label)) * 100) / 100 }))
    .filter(({ weight }) => Math.abs(weight) >= LEAST_WEIGHT)
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
}
