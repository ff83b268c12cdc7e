import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { databaseOutage } from "~/base/database-outage";
import { isUserError, UserError } from "~/base/errors";
import { isGzip, markedEncoding } from "~/formats/files/signature";
import type { ImportResult } from "../import-result";
import { bookmarkFor, placeFrom } from "./bookmark.server";
import { Cursor, type Place, rotatedFiles, START } from "./cursor.server";
import { RECENT_BYTES, RecentLines } from "./recent-lines";
import { loadState, saveState } from "./state.server";

const POLL_MS = 1000;
/** A quiet log sends a blank line after this many polls, to learn of a restore. */
const QUIET_POLLS = 30;
const MAX_RETRY_MS = 30_000;
/** A server writes to a renamed log until it is told to open the new one, and its workers finish their requests. */
const RENAMED_GRACE_MS = 60_000;
/** Enough to tell a log of one host from a log of several. */
const MAX_HOSTS = 4;

export type SendPart = (part: Buffer, earlierHosts: string[], bookmark: string) => Promise<ImportResult>;

interface FollowOptions {
  path: string;
  stateFile: string;
  send: SendPart;
  signal: AbortSignal;
  onPart(result: ImportResult): void;
  warn(message: string): void;
  pollMs?: number;
}

function passingProblem(error: unknown): string | undefined {
  const isPassing = isUserError(error) && (error.status >= 500 || error.status === 429 || error.status === 408);
  return isPassing ? error.message : databaseOutage(error);
}

/** The follower has saved the database's place as its own, and must start again from it. */
class Rewound extends Error {}

/** Sends a log's lines as they are written. Its place is saved only after they are stored. */
class Follower {
  #current: Cursor | undefined;
  #renamed: { cursor: Cursor; until: number }[] = [];
  #hosts: string[] = [];
  #name: string = randomUUID();
  /** Where the database should have this follower. Undefined if it cannot know of it yet. */
  #stored: Place | undefined = START;
  #quietPolls = QUIET_POLLS;
  readonly #recent = new RecentLines();

  constructor(private readonly options: FollowOptions) {}

  async run(): Promise<void> {
    try {
      await this.#resume();
      for (;;) {
        await this.#catchUp();
        if (++this.#quietPolls > QUIET_POLLS) await this.#sendUntilStored(Buffer.from("\n"));
        await sleep(this.options.pollMs ?? POLL_MS, undefined, { signal: this.options.signal });
      }
    } catch (error) {
      if (!this.options.signal.aborted) throw error;
    } finally {
      for (const cursor of [this.#current, ...this.#renamed.map(({ cursor }) => cursor)]) await cursor?.close();
    }
  }

  async #resume(): Promise<void> {
    const state = await loadState(this.options.stateFile);
    if (!state) return;
    this.#hosts = state.hosts;
    this.#name = state.follower ?? this.#name;
    this.#stored = state.follower ? state : undefined;
    this.#current = await Cursor.open(this.options.path, state);
    if (this.#current) return this.#recall(this.#current);
    if (await this.#readRotated(state, { isResuming: true })) return;
    this.options.warn(
      `${this.options.path} was rotated since the last run or the restored backup, and its old lines were not found beside it. If they were packed or moved, import that file: nothing will count twice.`,
    );
  }

  async #recall(cursor: Cursor): Promise<void> {
    const [head, tail] = [
      await cursor.read(0, Math.min(cursor.place.offset, RECENT_BYTES)),
      await cursor.before(RECENT_BYTES),
    ];
    this.#recent.addHeaders(head.subarray(0, head.lastIndexOf("\n") + 1));
    this.#recent.addHeaders(tail);
    this.#recent.add(tail);
  }

  /** Reads on from the place in the rotated file that has it, and then the files rotated after that one. */
  async #readRotated(place: Place, { isResuming }: { isResuming: boolean }): Promise<boolean> {
    let isFound = false;
    for (const file of await rotatedFiles(this.options.path)) {
      const cursor = await Cursor.open(file, isFound ? START : place);
      if (!cursor) continue;
      if (!isFound && isResuming) await this.#recall(cursor);
      isFound = true;
      this.#renamed.push({ cursor, until: Date.now() + RENAMED_GRACE_MS });
      await this.#drain(cursor, { isSaved: true });
    }
    return isFound;
  }

  async #catchUp(): Promise<void> {
    const { path } = this.options;
    if (this.#current && !(await this.#current.isInPlace())) {
      await this.#readRotated(this.#current.place, { isResuming: false });
      this.#current.place = START;
    }
    if (this.#current && !(await this.#current.isAt(path))) {
      await this.#drain(this.#current, { isSaved: true });
      this.#renamed.push({ cursor: this.#current, until: Date.now() + RENAMED_GRACE_MS });
      this.#current = undefined;
    }
    await this.#drainRenamed();
    this.#current ??= await Cursor.open(path);
    if (this.#current) await this.#drain(this.#current, { isSaved: true });
  }

  async #drainRenamed(): Promise<void> {
    for (const renamed of this.#renamed) {
      if (await this.#drain(renamed.cursor, { isSaved: false })) renamed.until = Date.now() + RENAMED_GRACE_MS;
    }
    const done = this.#renamed.filter(({ until }) => until < Date.now());
    this.#renamed = this.#renamed.filter((renamed) => !done.includes(renamed));
    for (const { cursor } of done) await cursor.close();
  }

  /** Says whether there was anything to send. */
  async #drain(cursor: Cursor, { isSaved }: { isSaved: boolean }): Promise<boolean> {
    const start = cursor.place;
    for (let part; (part = await cursor.peekLines());) {
      this.options.signal.throwIfAborted();
      if (cursor.place.offset === 0) this.#checkPlain(part.lines);
      await this.#send(part.lines, isSaved ? part.next : undefined);
      cursor.place = part.next;
      if (isSaved) await this.#save(part.next);
      if (!part.hasMore) break;
    }
    return cursor.place !== start;
  }

  async #save(place: Place): Promise<void> {
    this.#stored = place;
    await saveState(this.options.stateFile, { ...place, hosts: this.#hosts, follower: this.#name });
  }

  async #rewind(place: Place): Promise<never> {
    const { path } = this.options;
    this.options.warn(
      place.offset === 0
        ? `The database has none of ${path}, as after a restore. Reading it from its start. Import its rotated files too: nothing will count twice.`
        : `The database stands at another line of ${path}, as after a restore. Reading on from there.`,
    );
    await this.#save(place);
    throw new Rewound();
  }

  #checkPlain(head: Buffer): void {
    if (!isGzip(head) && !markedEncoding(head)?.startsWith("utf-16")) return;
    throw new UserError("unreadable_file", `${this.options.path} is packed or in UTF-16. Import it without --follow.`);
  }

  async #send(lines: Buffer, next: Place | undefined): Promise<void> {
    const { lead, repeated } = this.#recent.leadFor(lines);
    const result = await this.#sendUntilStored(Buffer.concat([lead, lines]), next);
    this.#recent.addHeaders(lines);
    this.#recent.add(lines);
    this.#hosts = [...new Set([...this.#hosts, ...Object.keys(result.hosts)])].slice(0, MAX_HOSTS);
    this.options.onPart({
      ...result,
      lines: result.lines - repeated,
      duplicates: Math.max(0, result.duplicates - repeated),
    });
  }

  async #sendUntilStored(part: Buffer, next = this.#stored): Promise<ImportResult> {
    const { send, signal, pollMs = POLL_MS } = this.options;
    const bookmark = bookmarkFor(this.#name, this.#stored, next);
    this.#quietPolls = 0;
    for (let delay = pollMs; ; delay = Math.min(delay * 2, MAX_RETRY_MS)) {
      try {
        const result = await send(part, this.#hosts, bookmark);
        return result.resumeAt === undefined ? result : await this.#rewind(placeFrom(result.resumeAt));
      } catch (error) {
        const problem = passingProblem(error);
        if (!problem) throw error;
        this.options.warn(`${problem} Trying again in ${Math.ceil(delay / 1000)} s.`);
        await sleep(delay, undefined, { signal });
      }
    }
  }
}

/** Resolves when the signal is aborted. */
export async function followLog(options: FollowOptions): Promise<void> {
  try {
    await new Follower(options).run();
  } catch (error) {
    if (!(error instanceof Rewound)) throw error;
    await followLog(options);
  }
}
