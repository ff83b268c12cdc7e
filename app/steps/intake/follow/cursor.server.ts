import { type FileHandle, open, readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { markOf } from "./state.server";

const MARK_BYTES = 1024;
const MAX_READ_BYTES = 4 * 2 ** 20;
const NEWLINE = 10;

export interface Place {
  offset: number;
  mark: string;
}

export const START: Place = { offset: 0, mark: markOf("") };

const unlessMissing = (error: NodeJS.ErrnoException): undefined => {
  if (error.code === "ENOENT") return undefined;
  throw error;
};

/** A place in an open file. It stays with the file when that is renamed or deleted. */
export class Cursor {
  private constructor(
    private readonly handle: FileHandle,
    public place: Place,
  ) {}

  /** Undefined if there is no such file, or it does not have the place's bytes. */
  static async open(path: string, place = START): Promise<Cursor | undefined> {
    const handle = await open(path).catch(unlessMissing);
    const cursor = handle && new Cursor(handle, place);
    if (await cursor?.isInPlace()) return cursor;
    await handle?.close();
    return undefined;
  }

  /** False once the file was truncated, even if it has grown past the place again. */
  async isInPlace(): Promise<boolean> {
    return markOf(await this.before(MARK_BYTES)) === this.place.mark;
  }

  async isAt(path: string): Promise<boolean> {
    const [own, named] = await Promise.all([this.handle.stat(), stat(path).catch(unlessMissing)]);
    return own.ino === named?.ino && own.dev === named.dev;
  }

  before(length: number): Promise<Buffer> {
    const start = Math.max(0, this.place.offset - length);
    return this.read(start, this.place.offset - start);
  }

  /** The whole lines that follow, and the place after them. The cursor does not move. */
  async peekLines(): Promise<{ lines: Buffer; next: Place; hasMore: boolean } | undefined> {
    const { offset } = this.place;
    const length = Math.min((await this.handle.stat()).size - offset, MAX_READ_BYTES);
    if (length <= 0) return undefined;
    // One read gives both the mark and the lines, so a truncation cannot come between them.
    const lead = Math.min(offset, MARK_BYTES);
    const bytes = await this.read(offset - lead, lead + length);
    if (markOf(bytes.subarray(0, lead)) !== this.place.mark) return undefined;
    const lineEnd = bytes.lastIndexOf(NEWLINE) + 1;
    const end = lineEnd <= lead && length === MAX_READ_BYTES ? bytes.length : lineEnd;
    if (end <= lead) return undefined;
    const mark = markOf(bytes.subarray(Math.max(0, end - MARK_BYTES), end));
    return {
      lines: bytes.subarray(lead, end),
      next: { offset: offset + end - lead, mark },
      hasMore: length === MAX_READ_BYTES,
    };
  }

  async read(position: number, length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await this.handle.read(Buffer.allocUnsafe(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

/** The files that a log was rotated to, such as access.log.1 and access.log-20260331, oldest first. */
export async function rotatedFiles(path: string): Promise<string[]> {
  const name = basename(path);
  const stem = name.replace(/\.\w+$/, "");
  const isRotated = (other: string) =>
    [name, stem].some(
      (start) => other.startsWith(start) && /^[._-](\d[\d.:T_-]*|old)(\.?log)?$/.test(other.slice(start.length)),
    );
  const names = (await readdir(dirname(path)).catch(unlessMissing)) ?? [];
  const files = await Promise.all(
    names.filter(isRotated).map(async (other) => {
      const file = join(dirname(path), other);
      return { file, changedAt: (await stat(file).catch(unlessMissing))?.mtimeMs ?? 0 };
    }),
  );
  return files.sort((a, b) => a.changedAt - b.changedAt).map(({ file }) => file);
}
