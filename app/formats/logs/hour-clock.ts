import { parseTime } from "./time";

const ZERO = 0x30;
const LAST_SECOND = 2 ** 31 - 3600;
const START_MS = Date.UTC(1990, 0);

function sixtieths(view: DataView, at: number): number {
  const tens = view.getUint8(at) - ZERO;
  const ones = view.getUint8(at + 1) - ZERO;
  return tens >= 0 && tens < 6 && ones >= 0 && ones < 10 ? tens * 10 + ones : -1;
}

/** Reads `10/Oct/2000:13:55:36 -0700` from bytes. The date, hour and zone are parsed only when they change. */
export class HourClock {
  readonly #words = new Int32Array(5);
  #hour = -1;

  static toEpochMs(seconds: number): number {
    return START_MS + seconds * 1000;
  }

  /** Seconds since 1990, which fit a small integer. Negative when the stamp needs the full parser. */
  secondsAt(view: DataView, at: number): number {
    const known = this.#words;
    const day = view.getInt32(at, true);
    const month = view.getInt32(at + 4, true);
    const year = view.getInt32(at + 8, true);
    const hourAndSign = view.getUint16(at + 12, true) | (view.getUint8(at + 21) << 16);
    const zone = view.getInt32(at + 22, true);
    if (known[0] !== day || known[1] !== month || known[2] !== year || known[3] !== hourAndSign || known[4] !== zone) {
      known.set([day, month, year, hourAndSign, zone]);
      this.#hour = startOfHour(Buffer.from(view.buffer, view.byteOffset + at, 26).toString("latin1"));
    }
    const minute = sixtieths(view, at + 15);
    const second = sixtieths(view, at + 18);
    return (this.#hour | minute | second) < 0 ? -1 : this.#hour + minute * 60 + second;
  }
}

function startOfHour(stamp: string): number {
  const time = parseTime(`${stamp.slice(0, 14)}:00:00${stamp.slice(20)}`);
  const seconds = time === undefined ? -1 : (time - START_MS) / 1000;
  return seconds < LAST_SECOND ? seconds | 0 : -1;
}
