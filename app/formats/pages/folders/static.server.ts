import { existsSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { normalizePath } from "~client/path";
import { decodeHtml } from "../html/decode-html";
import { type Draft, readHtml, saysNoindex } from "../html/read-html";
import { finishPages } from "../html/site-wide";
import type { ListedPage } from "../page-list";
import { isFolder, listFiles } from "./files.server";

export type FoundPage = ListedPage;

/** Room for a page with its styles and menus inlined. */
const START_BYTES = 2 ** 20;
const BUILD_FOLDERS = ["_site", "dist", "out", "build", "public", "site"];
const HTML = /\.html?$/i;
const DOCUMENT = /\.(?:pdf|epub|docx?|xlsx?|pptx?|od[tsp])$/i;
const ERROR_PAGE = /(?:^|\/)(?:404|_not-found)\.html?$|^(?:(?:404|500|_not-found)\/index|200|403|50[0x])\.html?$/i;

const pathOfFile = (file: string): string =>
  normalizePath(`/${file.split("/").map(encodeURIComponent).join("/")}`).replace(/\/index\.html?$/i, "/");

async function readStart(file: string, buffer: Buffer): Promise<Uint8Array> {
  const handle = await open(file);
  try {
    return buffer.subarray(0, (await handle.read(buffer)).bytesRead);
  } finally {
    await handle.close();
  }
}

/** A canonical link tells how the host spells a file's address: without `.html`, or under a prefix. */
function servedPath(path: string, canonical = ""): string {
  if (!/^(?:https?:)?\//.test(canonical) || !URL.canParse(canonical, "http://site")) return path;
  const stated = normalizePath(new URL(canonical, "http://site").pathname);
  const stem = (spelling: string): string => spelling.replace(/(?:\/index)?\.html?$|\/$/i, "");
  // Any path ends with the home page's empty stem.
  return stem(path) !== "" && stem(stated).endsWith(stem(path)) ? stated : path;
}

/** The path that a link on a page names, unless that is the page itself. */
function otherPath(href: string | undefined, path: string): string | undefined {
  const base = `http://site${path}`;
  const other = href && URL.canParse(href, base) ? normalizePath(new URL(href, base).pathname) : path;
  return other === path ? undefined : other;
}

/** A project's folder holds templates, and its pages are in the folder that it builds. */
function builtFolder(folder: string): string {
  const isProject = ["package.json", "_config.yml"].some((name) => existsSync(join(folder, name)));
  if (!isProject && existsSync(join(folder, "index.html"))) return folder;
  const built = BUILD_FOLDERS.map((name) => join(folder, name));
  return built.find((path) => isFolder(path) && existsSync(join(path, "index.html"))) ?? folder;
}

/** The pages and documents of a static site. Empty for a folder with no HTML. */
export async function staticPages(folder: string): Promise<FoundPage[]> {
  const root = builtFolder(folder);
  const files = listFiles(root);
  const buffer = Buffer.alloc(START_BYTES);
  const drafts: (ListedPage & { draft?: Draft })[] = [];
  for (const file of files.filter((name) => HTML.test(name) && !ERROR_PAGE.test(name))) {
    const { draft, robots, forwardsTo } = readHtml(decodeHtml(await readStart(join(root, file), buffer)));
    const path = forwardsTo ? pathOfFile(file) : servedPath(pathOfFile(file), draft.canonical);
    // A copy, as the parser's strings are slices of the whole file.
    const kept = structuredClone({ ...draft, canonical: otherPath(draft.canonical, path) });
    const target = forwardsTo && otherPath(forwardsTo, path);
    drafts.push(
      target ? { path, forwardsTo: target } : { path, draft: kept, ...(saysNoindex(robots) && { isNoindex: true }) },
    );
  }
  const pages: ListedPage[] = finishPages(drafts);
  const documents = files.filter((file) => DOCUMENT.test(file)).map((file) => ({ path: pathOfFile(file) }));
  return pages.length > 0 ? pages.concat(documents) : [];
}
