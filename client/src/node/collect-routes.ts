import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const PAGE_FILE = /^page\.(?:[jt]sx?|mdx?)$/;
/** Private folders, and intercepting routes such as `(.)photo`, which have no address of their own. */
const UNROUTED_FOLDER = /^(?:[_.]|\(\.{1,3}\)|node_modules$)/;
/** Route groups and the slots of parallel routes. */
const SILENT_FOLDER = /^(?:\(.*\)$|@)/;

function routesUnder(folder: string, route: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return PAGE_FILE.test(entry.name) ? [route || "/"] : [];
    if (UNROUTED_FOLDER.test(entry.name)) return [];
    // `%5F` is how a folder spells an underscore that does not make it private.
    const segment = SILENT_FOLDER.test(entry.name) ? "" : `/${entry.name.replace(/^%5F/i, "_")}`;
    return routesUnder(join(folder, entry.name), route + segment);
  });
}

/** The routes of a Next.js App Router folder, sorted. Dynamic segments stay as they are written: `/users/[id]`. */
export function collectRoutes(appDir: string): string[] {
  return [...new Set(routesUnder(appDir, ""))].sort();
}

/** Writes the routes as a JSON list, which `useRouteSuggestions` loads, and returns them. */
export function generateRoutesFile(appDir: string, out: string): string[] {
  const routes = collectRoutes(appDir);
  mkdirSync(dirname(out), { recursive: true });
  writeFileSync(out, `${JSON.stringify(routes, null, 2)}\n`);
  return routes;
}
