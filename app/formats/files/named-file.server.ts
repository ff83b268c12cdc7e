import { accessSync, constants, createReadStream, statSync } from "node:fs";
import { UserError } from "~/base/errors";
import { readWhole } from "~/base/read-whole";
import { isZip } from "./signature";

/** Gives the size of a file that the user named, or says why it cannot be read. */
export function checkFile(path: string): number {
  const refuse = (problem: string) => new UserError("unreadable_file", `${path} ${problem}.`);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw refuse("does not exist");
  if (stats.isDirectory()) throw refuse("is a folder. Name the files in it");
  try {
    accessSync(path, constants.R_OK);
  } catch {
    throw refuse("may not be read by this user");
  }
  return stats.size;
}

/** `-` is standard input. With an encoding, a text file is recoded as UTF-8. */
export async function readNamedFile(name: string, encoding?: string): Promise<Uint8Array> {
  if (name !== "-") checkFile(name);
  const bytes = await readWhole(name === "-" ? process.stdin : createReadStream(name));
  if (!encoding) return bytes;
  const [{ decodeText }, { unpack }] = await Promise.all([import("./decode"), import("./unpack.server")]);
  const content = unpack(bytes);
  return isZip(content) ? content : Buffer.from(`\uFEFF${decodeText(content, encoding)}`);
}
