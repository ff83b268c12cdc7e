import { basename, dirname, join } from "node:path";
import { tokenizer, tokTypes } from "acorn";
import { messageOf, UserError } from "~/base/errors";
import { isFolder, readFirst } from "./files.server";
import { configString, dependsOn, readConfig } from "./project-config.server";
import { DEFAULT_EXPORT, flatRoutes } from "./remix.server";

const MAX_DEPTH = 64;
const MAX_OPTIONAL_SEGMENTS = 4;

/** A pair of brackets. Tokens are read, not a syntax tree, as the file may be TypeScript. */
interface Group {
  opener: string;
  /** The name in front of it. */
  name: string;
  items: Item[];
}
type Item = Group | { text: string } | { word: string };

function parse(source: string): Group {
  const open: Group[] = [{ opener: "", name: "", items: [] }];
  const tokens = tokenizer(source, { ecmaVersion: "latest", sourceType: "module" });
  for (const { type, start, end } of tokens) {
    const [text, group] = [source.slice(start, end), open.at(-1) as Group];
    const last = group.items.at(-1);
    if (type === tokTypes.string) group.items.push({ text: text.slice(1, -1) });
    else if (type === tokTypes.template) group.items.push({ text });
    else if (/^([([{]|\$\{)$/.test(text)) {
      const inner = { opener: text, name: last && "word" in last ? last.word : "", items: [] };
      group.items.push(inner);
      if (open.push(inner) > MAX_DEPTH) throw new Error("its brackets nest too deep");
    } else if (/^[)\]}]$/.test(text) && open.length > 1) open.pop();
    else if (text !== "`") group.items.push({ word: text });
  }
  return open[0] as Group;
}

const wordOf = (item: Item | undefined): string | undefined => (item && "word" in item ? item.word : undefined);

function partsOf({ items }: Group): Item[][] {
  const parts: Item[][] = [[]];
  for (const item of items) {
    if (wordOf(item) === ",") parts.push([]);
    else parts.at(-1)?.push(item);
  }
  return parts;
}

const literal = ([item, ...rest]: Item[] = []): string | undefined =>
  item && "text" in item && rest.length === 0 ? item.text : undefined;

/** `/:lang?/about` is both `/about` and `/:lang/about`. */
function spellingsOf(path: string): string[] {
  const optional = /\/([^/]+)\?(?=\/|$)/;
  if (!optional.test(path)) return [path || "/"];
  const isTooMany = path.split("?").length > MAX_OPTIONAL_SEGMENTS + 1;
  return [...(isTooMany ? [] : [path.replace(optional, "")]), path.replace(optional, "/$1")].flatMap(spellingsOf);
}

const under = (parent: string, path: string): string =>
  (path.startsWith(`${parent}/`) ? path : `${parent}/${path}`).replace(/\/+/g, "/").replace(/\/$/, "");

/** Follows `route`, `index`, `prefix`, `flatRoutes`, route objects, and lists that are kept in a constant. */
function routesIn(file: Group, app: string): string[] {
  const constants = new Map<string, Item>();
  file.items.forEach((item, i) => {
    const value = wordOf(item) === "const" && file.items.slice(i + 2, i + 12).findIndex((next) => wordOf(next) === "=");
    const list =
      value !== false && value >= 0 && file.items.slice(i + 3 + value, i + 6 + value).find((next) => "items" in next);
    if (list) constants.set(wordOf(file.items[i + 1]) ?? "", list);
  });
  // A module with no component serves data or takes a form. One that cannot be found gets the benefit of the doubt.
  const page = (path: string, module = "") => {
    const source = /\.[jt]sx?$/.test(module) ? readFirst(app, [module]) : "";
    return /\bexport\b/.test(source) && !DEFAULT_EXPORT.test(source) ? [] : [path];
  };
  let stepsLeft = 100_000;

  function walk(item: Item, parent: string, depth: number): string[] {
    if (depth > MAX_DEPTH || stepsLeft-- < 0) throw new Error("its routes refer to each other without end");
    const all = (items: Item[], path: string) => items.flatMap((inner) => walk(inner, path, depth + 1));
    if (!("items" in item))
      return "word" in item && constants.has(item.word) ? all([constants.get(item.word) as Item], parent) : [];
    const parts = partsOf(item);
    const property = (key: string, of = parts) => of.find(([name]) => wordOf(name) === key)?.slice(2);
    if (item.opener === "{") {
      const [path, module] = [literal(property("path")), literal(property("file"))];
      const own = path === undefined ? parent : under(parent, path);
      const isOwnPage = module !== undefined && (path !== undefined || wordOf(property("index")?.[0]) === "true");
      return [...(isOwnPage ? page(own, module) : []), ...all(property("children") ?? [], own)];
    }
    const [first, rest] = [literal(parts[0]), parts.slice(1).flat()];
    const call = item.opener === "(" ? item.name : "";
    if (call === "index") return page(parent, first);
    if (call === "flatRoutes") {
      const options = parts[0]?.find((part) => "items" in part);
      const folder = join(app, literal(options && property("rootDirectory", partsOf(options))) ?? "routes");
      return isFolder(folder) ? flatRoutes(folder).map((path) => under(parent, path.slice(1))) : [];
    }
    const isPathless = /^(null|undefined)$/.test(wordOf(parts[0]?.[0]) ?? "");
    if ((call !== "route" && call !== "prefix") || isPathless) return all(item.items, parent);
    // A path that is computed is unknown, and so are those below it.
    if (first === undefined) return [];
    const own = under(parent, first);
    return [...(call === "route" ? page(own, literal(parts[1])) : []), ...all(rest, own)];
  }

  const start = file.items.findIndex((item, i) => wordOf(item) === "default" && wordOf(file.items[i - 1]) === "export");
  const end = file.items.findIndex((item, i) => i > start && /^(;|const|export|function)$/.test(wordOf(item) ?? ""));
  return file.items.slice(start + 1, end < 0 ? undefined : end).flatMap((item) => walk(item, "", 0));
}

/** The pages in the `routes.ts` of a React Router project, given its own folder or `app`. Empty for any other folder. */
export function reactRouterRoutes(folder: string): string[] {
  const project = [folder, dirname(folder)].find((place) =>
    dependsOn(place, "@react-router/dev|@remix-run/route-config"),
  );
  if (!project) return [];
  const config = readConfig(project, "react-router.config");
  const app = join(project, configString(config, "appDirectory") ?? "app");
  if (folder !== project && basename(app) !== basename(folder)) return [];
  const base = (configString(config, "basename") ?? "").replace(/\/$/, "");
  try {
    const paths = routesIn(parse(readFirst(app, ["routes.ts", "routes.js", "routes.mts", "routes.mjs"])), app);
    // A catch-all for the whole site is its not-found page.
    return paths.flatMap(spellingsOf).flatMap((path) => (path === "/*" ? [] : base + path));
  } catch (error) {
    throw new UserError("unreadable_file", `The routes file in ${app} cannot be read: ${messageOf(error)}.`);
  }
}
