import { INPUTS, type Inputs } from "../features";
import { Network, probabilities, type Weights } from "./network";

const ROUNDS = 30;
/** How many decisions' worth of trust the shipped weights start with. */
const PRIOR_STRENGTH = 1.5;
const STEP = 0.15;
const NEGLIGIBLE_ERROR = 0.001;

/** A decided miss as the model sees it. */
export interface Lesson extends Inputs {
  /** For each row, then for "no page is right": whether the decision leaves it possible. */
  isPossible: boolean[];
}

function addGradient(
  gradient: number[],
  shifts: number[],
  { rows, shared, isPossible }: Lesson,
  logits: number[],
): void {
  const shiftOf = (values: number[], first: number) => {
    let sum = 0;
    for (let at = 0; at < values.length; at++) sum += values[at]! * shifts[first + at]!;
    return sum;
  };
  const firstShared = INPUTS.length - shared.length;
  const sharedShift = shiftOf(shared, firstShared);
  const chances = probabilities(logits.map((logit, row) => logit + sharedShift + shiftOf(rows[row]!, 0)));
  const impossible = chances.reduce((sum, chance, row) => sum + (isPossible[row] ? 0 : chance), 0);
  const none = 1 - chances.reduce((sum, chance) => sum + chance, 0);
  const possible = Math.max(1e-9, 1 - impossible - (isPossible[rows.length] ? 0 : none));
  chances.forEach((chance, row) => {
    const error = chance - (isPossible[row] ? Math.min(1, chance / possible) : 0);
    if (Math.abs(error) < NEGLIGIBLE_ERROR) return;
    rows[row]!.forEach((value, at) => (gradient[at]! += error * value));
    shared.forEach((value, at) => (gradient[firstShared + at]! += error * value));
  });
}

/** Shifts the direct weights toward one site's decisions: a little for a few, more for many. */
export function adapt(weights: Weights, lessons: Lesson[]): Weights {
  if (lessons.length === 0) return weights;
  const network = new Network(weights);
  const logits = lessons.map((lesson) => network.logits(lesson));
  const shifts = INPUTS.map(() => 0);
  // Starting above zero keeps a faint gradient from taking a full step.
  const squares = INPUTS.map(() => 1);
  for (let round = 0; round < ROUNDS; round++) {
    const gradient = shifts.map((shift) => shift * PRIOR_STRENGTH);
    lessons.forEach((lesson, at) => addGradient(gradient, shifts, lesson, logits[at]!));
    gradient.forEach((slope, at) => {
      squares[at]! += slope ** 2;
      shifts[at]! -= (STEP * slope) / Math.sqrt(squares[at]!);
    });
  }
  const shifted = INPUTS.map(({ name }, at): [string, number[]] => {
    const [direct = 0, ...hidden] = weights.inputs[name] ?? [];
    return [name, [direct + shifts[at]!, ...hidden]];
  });
  return { ...weights, inputs: Object.fromEntries(shifted) };
}
