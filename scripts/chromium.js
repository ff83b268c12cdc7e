import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * The system's Chromium, or undefined to let Playwright use its own.
 * @returns {string | undefined}
 */
export function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM_PATH ?? candidates.find((file) => existsSync(file));
}
