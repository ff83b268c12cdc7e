import { mix } from "../fingerprint";
import { countVisit, type PageCount } from "./page-collector";
import { parseTime } from "./time";

const SLOTS = 2 ** 18;
const MAX_REQUESTS = SLOTS / 2;
/** From the bracket in `[10/Oct/2000:13:55:36 -0700] "GET` to the quote. */
const STAMP_LENGTH = 29;

const word = (text: string): number => Buffer.from(text).readInt32LE();
const [OK, PARTIAL, NOT_MODIFIED] = [word("200 "), word("206 "), word("304 ")];
const [OPEN_BRACKET, CLOSE_BRACKET, BACKSLASH, RETURN, ZERO] = Buffer.from("[]\\\r0");

export interface HostCount {
  lines: number;
}

/**
 * Nearly all of a log is successful requests for pages that came up before. In the common and combined formats this
 * counts such a line from a hash of its request's bytes, with no string made. It only repeats what it was taught:
 * every other line, and the first of each request, is left to the full parser.
 */
export class FastLane {
  /** For each slot, the two halves of a hash and a place in #pages, from 1. */
  readonly #table = new Int32Array(SLOTS * 3);
  readonly #pages: PageCount[] = [];
  readonly #hosts: HostCount[] = [];
  /** The last bytes of whole lines. A line that ends otherwise may be cut short. */
  readonly #endings = new Uint8Array(256);
  /** The date, hour and zone of the last stamp, as words. */
  readonly #hourWords = new Int32Array(5);
  #hourStart = 0;
  #hasHosts = false;

  #bytes: Buffer = Buffer.alloc(0);
  #view: DataView = new DataView(new ArrayBuffer(0));
  #text = "";
  #nextQuote = -1;
  #nextQuery = -1;

  // The line that `count` last turned down, if it can be taught.
  #slot = -1;
  #first = 0;
  #second = 0;
  #ending = 0;

  /** Gives the block as text with a character for each byte, in which searches are quicker than in a Buffer. */
  open(block: Buffer): string {
    this.#bytes = block;
    this.#view = new DataView(block.buffer, block.byteOffset, block.length);
    this.#nextQuote = this.#nextQuery = -1;
    return (this.#text = block.toString("latin1"));
  }

  /** Counts the line and says so, or leaves it. */
  count(start: number, end: number): boolean {
    const bytes = this.#bytes;
    this.#slot = -1;
    if (this.#nextQuote < start) this.#nextQuote = this.#find('"', start);
    const open = this.#nextQuote;
    if (open > end || open - STAMP_LENGTH < start) return false;
    if (bytes[open - 2] !== CLOSE_BRACKET || bytes[open - STAMP_LENGTH] !== OPEN_BRACKET) return false;
    const close = this.#find('"', open + 1);
    if (close + 6 >= end || bytes[close - 1] === BACKSLASH) return false;
    const status = this.#view.getInt32(close + 2, true);
    if (status !== OK && status !== NOT_MODIFIED && status !== PARTIAL) return false;

    if (this.#nextQuery < open) this.#nextQuery = this.#find("?", open);
    this.#first = this.#second = 0;
    if (this.#hasHosts) this.#hash(start, Math.min(this.#find(" ", start), open));
    this.#hash(open + 1, Math.min(close, this.#nextQuery));
    this.#slot = this.#findSlot();
    this.#ending = bytes[bytes[end - 1] === RETURN ? end - 2 : end - 1] ?? 0;
    const place = this.#table[this.#slot + 2] ?? 0;
    if (place === 0 || this.#endings[this.#ending] === 0) return false;

    const time = this.#timeAt(open - STAMP_LENGTH + 1);
    if (Number.isNaN(time)) return false;
    countVisit(this.#pages[place - 1] as PageCount, time);
    (this.#hosts[place - 1] as HostCount).lines++;
    return true;
  }

  /** From now on a line's first field is part of what it is known by. */
  expectHosts(): void {
    if (!this.#hasHosts) this.forget();
    this.#hasHosts = true;
  }

  /** The line that `count` just turned down was a success for this page. */
  teach(line: string, page: PageCount, host: HostCount): void {
    const isHostInKey = !this.#hasHosts || (page.host !== "" && line.toLowerCase().startsWith(page.host));
    if (this.#slot < 0 || !isHostInKey) return;
    this.#endings[this.#ending] = 1;
    if (this.#table[this.#slot + 2] !== 0 || this.#pages.length >= MAX_REQUESTS) return;
    this.#hosts.push(host);
    this.#table[this.#slot] = this.#first;
    this.#table[this.#slot + 1] = this.#second;
    this.#table[this.#slot + 2] = this.#pages.push(page);
  }

  forget(): void {
    if (this.#pages.length > 0) this.#table.fill(0);
    this.#pages.length = this.#hosts.length = 0;
    this.#slot = -1;
  }

  #find(character: string, from: number): number {
    const index = this.#text.indexOf(character, from);
    return index < 0 ? this.#text.length : index;
  }

  #hash(start: number, end: number): void {
    const view = this.#view;
    let first = this.#first ^ (end - start);
    let second = this.#second;
    for (let i = start; i < end; i += 4) {
      // The last word reaches back, so that it takes in no byte past the end.
      const value = view.getInt32(Math.max(0, Math.min(i, end - 4)), true);
      first = mix(first, value, 0x9e3779b1);
      second = mix(second, value, 0x85ebca77);
    }
    this.#first = first;
    this.#second = second;
  }

  #findSlot(): number {
    const table = this.#table;
    for (let index = this.#first & (SLOTS - 1); ; index = (index + 1) & (SLOTS - 1)) {
      const slot = index * 3;
      if (table[slot + 2] === 0 || (table[slot] === this.#first && table[slot + 1] === this.#second)) return slot;
    }
  }

  /** Reads `10/Oct/2000:13:55:36 -0700`. Only the minute and second are worked out for each line. */
  #timeAt(at: number): number {
    const view = this.#view;
    const known = this.#hourWords;
    const day = view.getInt32(at);
    const month = view.getInt32(at + 4);
    const year = view.getInt32(at + 8);
    const hourAndSign = view.getInt16(at + 12) ^ (view.getInt8(at + 21) << 16);
    const zone = view.getInt32(at + 22);
    if (known[0] !== day || known[1] !== month || known[2] !== year || known[3] !== hourAndSign || known[4] !== zone) {
      known.set([day, month, year, hourAndSign, zone]);
      const stamp = `${this.#text.slice(at, at + 14)}:00:00${this.#text.slice(at + 20, at + 26)}`;
      this.#hourStart = parseTime(stamp) ?? Number.NaN;
    }
    return this.#hourStart + (this.#sixtieths(at + 15) * 60 + this.#sixtieths(at + 18)) * 1000;
  }

  #sixtieths(at: number): number {
    const tens = this.#view.getUint8(at) - (ZERO as number);
    const ones = this.#view.getUint8(at + 1) - (ZERO as number);
    return tens >= 0 && tens < 6 && ones >= 0 && ones < 10 ? tens * 10 + ones : Number.NaN;
  }
}
