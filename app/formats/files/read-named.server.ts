import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { UserError } from "~/base/errors";
import { readWhole } from "~/base/read-whole";
import { decodeText } from "./decode";
import { unpack } from "./unpack.server";

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "does not exist",
  EISDIR: "is a folder",
  EACCES: "may not be read",
};

/** A file that the user named; `-` is standard input. With an encoding, it is recoded as UTF-8. */
export async function readNamedFile(name: string, encoding?: string): Promise<Uint8Array> {
  const stream: Readable = name === "-" ? process.stdin : createReadStream(name);
  try {
    const bytes = await readWhole(stream);
    return encoding ? Buffer.from(`\uFEFF${decodeText(unpack(bytes), encoding)}`) : bytes;
  } catch (error) {
    const problem = FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""];
    throw problem ? new UserError("unreadable_file", `${name} ${problem}.`) : error;
  }
}
