import type { LogFormat, Reading } from "./entry";
import { givenFormat } from "./readers/given";
import { LOG_FORMATS } from "./readers/index";
import { WRAPPERS } from "./wrappers";

const MAX_WRAPPERS = 3;

/** Reads each line in whatever format it has, so a log may change its format or mix several. */
export class LineReader {
  /** The format of the line that was read last. */
  format: LogFormat | undefined;
  readonly #formats: LogFormat[];
  readonly #isGiven: boolean;
  readonly #formatsSeen = new Set<LogFormat>();
  readonly #wrappersSeen = new Set<string>();

  constructor(logFormat?: string) {
    this.#isGiven = Boolean(logFormat);
    this.#formats = logFormat ? [givenFormat(logFormat)] : LOG_FORMATS.map((create) => create());
  }

  read(line: string): Reading {
    // A given format may itself start like a wrapper.
    const asGiven = this.#isGiven ? this.#readBare(line) : undefined;
    const reading = typeof asGiven === "object" ? asGiven : (this.#readBare(this.#unwrap(line)) ?? asGiven);
    // Lines copied from a web page have no-break spaces.
    return reading === undefined && line.includes("\u00A0") ? this.read(line.replaceAll("\u00A0", " ")) : reading;
  }

  get hasReadRequest(): boolean {
    return this.#formatsSeen.size > 0;
  }

  /** Such as "combined in Docker". */
  get description(): string {
    const formats =
      [...this.#formatsSeen]
        .map(({ name }) => name)
        .sort()
        .join(" and ") ||
      this.format?.name ||
      "empty";
    return [formats, ...[...this.#wrappersSeen].reverse()].join(" in ");
  }

  #unwrap(line: string, depth = 0): string {
    if (depth === MAX_WRAPPERS) return line;
    for (const wrapper of WRAPPERS) {
      const inner = wrapper.unwrap(line);
      if (inner === undefined) continue;
      this.#wrappersSeen.add(wrapper.name);
      return this.#unwrap(inner.trim(), depth + 1);
    }
    return line;
  }

  #readBare(line: string): Reading {
    for (const format of this.#formats) {
      const reading = format.read(line);
      if (reading === undefined) continue;
      this.format = format;
      if (typeof reading === "object") this.#formatsSeen.add(format);
      return reading;
    }
    return undefined;
  }
}
