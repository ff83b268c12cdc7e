import { resolve } from "node:path";
import { normalizePath } from "~client/path";
import { UserError } from "~/base/errors";
import { isFolder } from "./files.server";
import { nextRoutes } from "./next.server";
import { reactRouterRoutes } from "./react-router.server";
import { remixRoutes } from "./remix.server";
import { staticPages, type FoundPage } from "./static.server";

const asPages = (routes: string[]): FoundPage[] => routes.map((route) => ({ path: normalizePath(route) }));

/** The first reader that finds a page names the folder. */
const READERS: { kind: string; read(folder: string): FoundPage[] | Promise<FoundPage[]> }[] = [
  { kind: "Next.js project", read: (folder) => asPages(nextRoutes(folder)) },
  { kind: "React Router project", read: (folder) => asPages(reactRouterRoutes(folder)) },
  { kind: "Remix project", read: (folder) => asPages(remixRoutes(folder)) },
  { kind: "static site", read: staticPages },
];

/** The pages of a project or build folder, sorted. Templates are written `/blog/:slug` and `/docs/*`. */
export async function discoverPages(folder: string): Promise<{ kind: string; pages: FoundPage[] }> {
  if (!isFolder(folder)) throw new UserError("not_a_folder", `${folder} is not a folder.`);
  for (const { kind, read } of READERS) {
    const pages = [...new Map((await read(resolve(folder))).map((page) => [page.path, page])).values()];
    if (pages.length > 0) return { kind, pages: pages.sort((a, b) => (a.path < b.path ? -1 : 1)) };
  }
  throw new UserError(
    "no_pages",
    `No pages were found in ${folder}. Expected a Next.js project with an app or pages folder, ` +
      "a React Router or Remix project, or a built site with HTML files.",
  );
}
