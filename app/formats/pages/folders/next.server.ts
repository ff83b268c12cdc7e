import { basename, dirname, join } from "node:path";
import { isFolder, listFiles } from "./files.server";
import { configString, dependsOn, readConfig } from "./project-config.server";

const ROUTER_FOLDERS = ["app", "pages"];
const USUAL_EXTENSIONS = ["tsx", "ts", "jsx", "js", "mdx", "md"];
const NOT_A_PAGE = /^(?:api\/|(?:_app|_document|_error|_middleware|404|500)\.)|\.(?:d|test|spec)\.\w+$/;
/** A catch-all for the whole site, or one named for what is missing, is a not-found page. */
const NOT_FOUND_ROUTE = /^\/\[\.{3}|\[\.{3}(?:missing|not[-_]?found|404)\]/i;

const isNextProject = (folder: string): boolean =>
  dependsOn(folder, "next") || readConfig(folder, "next.config") !== "";

/** Undefined unless the config lists them literally. The longest is first, so `page.tsx` goes before `tsx`. */
function pageExtensions(config: string): string[] | undefined {
  const list = /\bpageExtensions["']?\s*:\s*\[((?:\s*["'`][\w.-]+["'`]\s*,?)+)\s*\](?!\s*\.)/.exec(config)?.[1];
  return list?.match(/[\w.-]+/g)?.sort((a, b) => b.length - a.length);
}

function withoutExtension(file: string, extensions: string[]): string | undefined {
  const extension = extensions.find((ending) => file.endsWith(`.${ending}`));
  return extension && file.slice(0, -extension.length - 1);
}

function routesOfRouter(folder: string, extensions = USUAL_EXTENSIONS): string[] {
  return listFiles(folder).flatMap((file) => {
    const name = withoutExtension(file, extensions);
    if (name === undefined) return [];
    if (basename(folder) === "app")
      return basename(name) === "page" ? (appRoute(name.split("/").slice(0, -1)) ?? []) : [];
    return NOT_A_PAGE.test(file) ? [] : `/${name}`.replace(/\/index$/, "") || "/";
  });
}

/** Groups and slots add nothing to the path. Private folders and intercepting routes have no path. */
function appRoute(folders: string[]): string | undefined {
  if (folders.some((name) => /^(_|\(\.{1,3}\))/.test(name))) return undefined;
  return `/${folders
    .filter((name) => !/^(\(.*\)$|@)/.test(name))
    .join("/")
    .replace(/%5F/gi, "_")}`;
}

/** `/docs/[[...slug]]` is both `/docs` and `/docs/*`. */
function templatesOf(route: string): string[] {
  const optional = /^(.*)\/\[(\[\.{3}.+\])\]$/.exec(route);
  if (optional) return [optional[1] || "/", `${optional[1]}/${optional[2]}`].flatMap(templatesOf);
  if (NOT_FOUND_ROUTE.test(route)) return [];
  return [
    route
      .replace(/\[\.{3}[^/]+\]/, "*")
      .replace(/\[([^/\]]+)\]/g, (_, name: string) => `:${name.replace(/\W|^(?=\d)/g, "_")}`),
  ];
}

function applyConfig(paths: string[], config: string): string[] {
  const basePath = configString(config, "basePath") ?? "";
  const hasFinalSlash = /\btrailingSlash["']?\s*:\s*true/.test(config);
  return paths.map((path) => {
    const bare = basePath + (path === "/" ? "" : path);
    return hasFinalSlash && !bare.endsWith("*") ? `${bare}/` : bare || "/";
  });
}

/** The routes of a Next.js project, or of its `app` or `pages` folder. Empty for any other folder. */
export function nextRoutes(folder: string): string[] {
  const isRouter = ROUTER_FOLDERS.includes(basename(folder)) && !isNextProject(folder);
  const source = isRouter ? dirname(folder) : folder;
  const project = basename(source) === "src" ? dirname(source) : source;
  // Next.js looks in src only for a router that is not at the top.
  const routers = isRouter
    ? [folder]
    : ROUTER_FOLDERS.flatMap((name) => [join(source, name), join(source, "src", name)].find(isFolder) ?? []);
  // Other tools have a `pages` folder too, while `page.tsx` under `app` is Next.js's alone.
  const known = routers.filter((router) => basename(router) === "app" || isNextProject(project));
  const config = readConfig(project, "next.config");
  const routes = known.flatMap((router) => routesOfRouter(router, pageExtensions(config)));
  return applyConfig(routes.flatMap(templatesOf), config);
}
