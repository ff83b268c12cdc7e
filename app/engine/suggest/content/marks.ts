import { TERM } from "../catalog/content-index";

/** Over twice the terms that a miss can have, and small enough to stay in the processor's cache. */
const SLOTS = 4096;

/** A few bits for each of a few terms. */
export class Marks {
  private readonly terms = new Int32Array(SLOTS);
  private readonly bits = new Int32Array(SLOTS);

  clear(): void {
    this.bits.fill(0);
  }

  /** Says whether the term lacked the bit. */
  add(token: number, bit: number): boolean {
    const slot = this.slotOf(token & TERM);
    const before = this.bits[slot]!;
    this.terms[slot] = token & TERM;
    this.bits[slot] = before | bit;
    return (before & bit) === 0;
  }

  of(token: number): number {
    return this.bits[this.slotOf(token & TERM)]!;
  }

  private slotOf(term: number): number {
    let slot = term & (SLOTS - 1);
    while (this.bits[slot] !== 0 && this.terms[slot] !== term) slot = (slot + 1) & (SLOTS - 1);
    return slot;
  }
}
