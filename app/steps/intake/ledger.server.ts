import { entryOf, increment } from "~/base/counting";
import { dayOf, today } from "~/base/days";
import type { Store } from "~/base/db/db";
import { type Columns, insertRows, queryTuples, selectInput } from "~/base/db/sql";
import type { Sighting } from "~/formats/logs/findings";
import { FINGERPRINT_LENGTH } from "~/formats/logs/fingerprint";

const SLOT_MS = 600_000;
const UNDATED = -1;
/** Past this many slots and fingerprints, those that an import has left behind are forgotten. */
const MAX_HELD = 500_000;

const COLUMNS: Columns = {
  siteId: "INTEGER",
  slot: "INTEGER",
  changeSeq: "INTEGER",
  day: "INTEGER",
  fingerprints: "TEXT",
};
const UNREAD_ROWS = `(${selectInput({ slot: "INTEGER", readTo: "INTEGER" })}) AS wanted CROSS JOIN "SeenRequests" AS seen
  WHERE seen."siteId" = $2 AND seen."slot" = wanted."slot" AND seen."changeSeq" > wanted."readTo"`;

interface Slot {
  /** The changeSeq up to which the stored rows have been read. */
  readTo: number;
  /** Requests that other imports stored, and that no line of this one has been matched with yet. */
  unmatched?: Map<string, number>;
}

const slotOf = ({ time }: Sighting): number => (time === null ? UNDATED : Math.floor(time / SLOT_MS));

/**
 * One import's view of the requests that a site has counted. Each stored request cancels one identical line,
 * so the site ends with as many of each line as the file that had the most.
 */
export class Ledger {
  readonly #slots = new Map<number, Slot>();
  #unmatchedCount = 0;

  constructor(private readonly siteId: number) {}

  /** Gives the sightings that are new, and records them. Call it under the site's lock, with the write of their counts. */
  async claim<Item extends { sighting: Sighting }>(tx: Store, changeSeq: number, items: Item[]): Promise<Item[]> {
    const numbers = new Set(items.map(({ sighting }) => slotOf(sighting)));
    this.#forgetAllBut(numbers);
    await this.#load(tx, numbers, changeSeq);
    const fresh = items.filter(({ sighting }) => !this.#match(sighting));

    const added = new Map<number, string[]>();
    for (const { sighting } of fresh) entryOf(added, slotOf(sighting), () => []).push(sighting.fingerprint);
    const rows = [...added].map(([slot, fingerprints]) => {
      return [this.siteId, slot, changeSeq, slot === UNDATED ? today() : dayOf(slot * SLOT_MS), fingerprints.join("")];
    });
    await insertRows(tx, "SeenRequests", COLUMNS, rows);
    return fresh;
  }

  #slot(number: number): Slot {
    return entryOf(this.#slots, number, () => ({ readTo: 0 }));
  }

  async #load(tx: Store, numbers: Set<number>, changeSeq: number): Promise<void> {
    const wanted = JSON.stringify([...numbers].map((number) => [number, this.#slot(number).readTo]));
    const columns = `seen."slot", seen."fingerprints"`;
    for (const [number, text] of await queryTuples<[number, string]>(tx, columns, UNREAD_ROWS, wanted, this.siteId)) {
      const unmatched = (this.#slot(number).unmatched ??= new Map<string, number>());
      for (let i = 0; i < text.length; i += FINGERPRINT_LENGTH)
        increment(unmatched, text.slice(i, i + FINGERPRINT_LENGTH));
      this.#unmatchedCount += text.length / FINGERPRINT_LENGTH;
    }
    for (const number of numbers) this.#slot(number).readTo = changeSeq;
  }

  #match(sighting: Sighting): boolean {
    const slot = this.#slot(slotOf(sighting));
    const count = slot.unmatched?.get(sighting.fingerprint);
    if (!slot.unmatched || !count) return false;
    if (count > 1) slot.unmatched.set(sighting.fingerprint, count - 1);
    else slot.unmatched.delete(sighting.fingerprint);
    if (slot.unmatched.size === 0) slot.unmatched = undefined;
    this.#unmatchedCount--;
    return true;
  }

  #forgetAllBut(numbers: Set<number>): void {
    for (const [number, { unmatched = [] }] of this.#slots) {
      if (this.#slots.size + this.#unmatchedCount <= MAX_HELD) return;
      if (numbers.has(number)) continue;
      for (const [, count] of unmatched) this.#unmatchedCount -= count;
      this.#slots.delete(number);
    }
  }
}
