import { existsSync, readFileSync } from "node:fs";
import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { TableStore } from "../resolver";

/** Starts from the table in this file, if there is one, and keeps each new table there. */
export function fileStore(path: string): TableStore {
  return {
    load: () => (existsSync(path) ? readFileSync(path, "utf8") : undefined),
    async save(json) {
      // Renamed into place, so a crash or another process never sees half a table.
      const draft = `${path}.${Math.random().toString(36).slice(2)}.tmp`;
      await mkdir(dirname(path), { recursive: true });
      try {
        await writeFile(draft, json);
        await rename(draft, path);
      } finally {
        await rm(draft, { force: true });
      }
    },
  };
}
