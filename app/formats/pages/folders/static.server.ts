import { existsSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { normalizePath } from "~client/path";
import { isFolder, listFiles } from "./files.server";
import { readHtmlHead } from "./html-head";

export interface FoundPage {
  path: string;
  title?: string;
}

/** Room for a head with its styles inlined. */
const HEAD_BYTES = 256 * 1024;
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
  const buffer = Buffer.alloc(HEAD_BYTES);
  const pages: FoundPage[] = [];
  for (const file of files.filter((name) => HTML.test(name) && !ERROR_PAGE.test(name))) {
    const { title, canonical, isUnlisted } = readHtmlHead(await readStart(join(root, file), buffer));
    if (!isUnlisted) pages.push({ path: servedPath(pathOfFile(file), canonical), ...(title && { title }) });
  }
  const documents = files.filter((file) => DOCUMENT.test(file)).map((file) => ({ path: pathOfFile(file) }));
  return pages.length > 0 ? pages.concat(documents) : [];
}
