import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** Writes a file so that it holds its old content or all of the new, whatever fails. It keeps its mode and its links. */
export function replaceFile(name: string, content: string | Uint8Array): void {
  const old = statSync(name, { throwIfNoEntry: false });
  // A pipe or a device, such as /dev/stdout, has no content to keep.
  if (old && !old.isFile()) return writeFileSync(name, content);
  const file = old ? realpathSync(name) : name;
  // Hidden and with another ending, so that no `include *.conf` finds it.
  const draft = join(dirname(file), `.${basename(file).slice(0, 60)}.${process.pid}.draft`);
  try {
    writeFileSync(draft, content, { flush: true });
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    if (error instanceof Error) error.message = error.message.replace(draft, name);
    throw error;
  }
}
