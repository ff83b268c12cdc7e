import { increment } from "~/base/counting";

/** Identical lines have the same time, so they lie close together. */
export const RECENT_BYTES = 2 ** 20;

const linesOf = (bytes: Buffer): string[] => bytes.toString("latin1").split("\n").slice(0, -1);

/**
 * Each part of a followed log is an import of its own, which would take a line for a duplicate of an identical one in
 * the part before. So a part starts with the earlier twins of its lines, and with the W3C header that it needs.
 */
export class RecentLines {
  readonly #lines: string[] = [];
  readonly #counts = new Map<string, number>();
  readonly #headers = new Map<string, string>();
  #bytes = 0;

  /** What to put before these lines, and how many earlier lines that repeats. */
  leadFor(part: Buffer): { lead: Buffer; repeated: number } {
    const twins = [...new Set(linesOf(part))].flatMap((line) => Array<string>(this.#counts.get(line) ?? 0).fill(line));
    const text = [...this.#headers.values(), ...twins].map((line) => `${line}\n`).join("");
    return { lead: Buffer.from(text, "latin1"), repeated: twins.length };
  }

  addHeaders(part: Buffer): void {
    for (const [line, name = ""] of part.toString("latin1").matchAll(/^(?:\xef\xbb\xbf)?#(Date|Fields):.*/gm)) {
      this.#headers.set(name, line);
    }
  }

  add(part: Buffer): void {
    for (const line of linesOf(part.subarray(-RECENT_BYTES))) {
      if (line.trim() === "" || line.startsWith("#")) continue;
      this.#lines.push(line);
      this.#bytes += line.length;
      increment(this.#counts, line);
    }
    let dropped = 0;
    for (; this.#bytes > RECENT_BYTES; dropped++) this.#forget(this.#lines[dropped] ?? "");
    this.#lines.splice(0, dropped);
  }

  #forget(line: string): void {
    this.#bytes -= line.length;
    increment(this.#counts, line, -1);
    if (this.#counts.get(line) === 0) this.#counts.delete(line);
  }
}
