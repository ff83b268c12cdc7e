import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isFolder, listFiles } from "./files.server";
import { configString, dependsOn, readConfig } from "./project-config.server";
import { remixPaths } from "./remix-route-name";

/** `NAME.tsx`, `NAME/route.tsx` or `NAME/index.tsx`. A folder's other files are its route's own modules. */
const ROUTE_FILE = /^([^/]+?)(?:\/(?:route|index))?\.([jt]sx?|mdx?)$/;
export const DEFAULT_EXPORT = /\bexport\s+default\b|\bexport\s*\{[^}]*\bdefault\b/;

const isRemixProject = (folder: string): boolean =>
  dependsOn(folder, "@remix-run/(?:react|dev)|@react-router/fs-routes");

function pathsOfFile(routes: string, file: string): string[] {
  const [, name, extension] = ROUTE_FILE.exec(file) ?? [];
  if (!name) return [];
  // A route with no component serves data or takes a form: it is no page to send a visitor to.
  const isPage = extension?.startsWith("md") || DEFAULT_EXPORT.test(readFileSync(join(routes, file), "utf8"));
  return isPage ? remixPaths(name) : [];
}

export const flatRoutes = (routes: string): string[] => listFiles(routes).flatMap((file) => pathsOfFile(routes, file));

/** The routes of a Remix project, given its own folder, `app` or `app/routes`. Empty for any other folder. */
export function remixRoutes(folder: string): string[] {
  const project = [folder, dirname(folder), dirname(dirname(folder))].find(isRemixProject);
  const config = project ? readConfig(project, "remix.config") + readConfig(project, "vite.config") : "";
  const routes =
    basename(folder) === "routes" && folder !== project
      ? folder
      : [join(folder, configString(config, "appDirectory") ?? "app", "routes"), join(folder, "routes")].find(isFolder);
  if (!routes || !(project || basename(dirname(routes)) === "app")) return [];
  const base = (configString(config, "basename") ?? "").replace(/\/$/, "");
  return flatRoutes(routes).map((path) => base + path);
}
