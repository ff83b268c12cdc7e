import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Command } from "commander";
import type { Db } from "~/base/db/db";
import type { PagesAdded } from "~/steps/pages/sources.server";
import type { Site } from "~/steps/sites/site";
import { addCommand, type CommonOptions, ENCODING_OPTION, printResult, warn, withSite } from "./command";

const PROBLEMS_SHOWN = 20;

async function addFrom(
  db: Db,
  site: Site,
  source: string,
  options: { encoding?: string; allowPrivate: string[] },
): Promise<PagesAdded> {
  const { addPagesFromFile, addPagesFromUrl, storeSource } = await import("~/steps/pages/sources.server");
  // Whoever has this terminal can reach the host anyway, so naming it allows it.
  if (/^https?:\/\//i.test(source)) return addPagesFromUrl(db, site, source, { ...options, isTrusted: true });
  const location = source === "-" ? "standard input" : resolve(source);
  if (statSync(source, { throwIfNoEntry: false })?.isDirectory()) {
    const { discoverPages } = await import("~/formats/pages/folders/discover.server");
    return storeSource(db, site, { ...(await discoverPages(location)), location, problems: [], isWhole: true });
  }
  const { readNamedFile } = await import("~/formats/files/named-file.server");
  const { refuseKinds } = await import("~/formats/files/expect-kind");
  const { unpack } = await import("~/formats/files/unpack.server");
  const bytes = unpack(await readNamedFile(source, options.encoding));
  // A crawler's export is a report too, but its status column tells the live pages apart.
  const hasStatuses = /status code/i.test(Buffer.from(bytes.subarray(0, 4096)).toString().replaceAll("\0", ""));
  refuseKinds(source, bytes, hasStatuses ? ["rules"] : ["rules", "report"]);
  return addPagesFromFile(db, site, { name: location, bytes }, options);
}

const add = (source: string, options: CommonOptions & { encoding?: string }): Promise<void> =>
  withSite({ ...options, create: true }, async (db, site, env) => {
    const { describePagesAdded } = await import("~/steps/pages/sources.server");
    const result = await addFrom(db, site, source, {
      encoding: options.encoding,
      allowPrivate: env.PATHMEND_ALLOW_PRIVATE,
    });
    for (const problem of result.problems.slice(0, PROBLEMS_SHOWN)) warn(problem);
    if (result.problems.length > PROBLEMS_SHOWN) warn(`…and ${result.problems.length - PROBLEMS_SHOWN} more.`);
    printResult(options, result, describePagesAdded);
  });

const list = (options: CommonOptions): Promise<void> =>
  withSite(options, async (db, site) => {
    const { livePaths } = await import("~/steps/pages/pages.server");
    const paths = await livePaths(db.read, site.id);
    if (paths.length === 0) warn('No page is known yet. Run "pathmend pages add", or import a log.');
    printResult(options, paths, () => paths.join("\n"));
  });

export function addPagesCommands(program: Command): void {
  const pages = program.command("pages").description("Tell Pathmend which pages are live");
  addCommand(
    pages,
    "add <source>",
    "Add a sitemap (URL or file), a list of paths or URLs, or a project or build folder",
  )
    .option(...ENCODING_OPTION)
    .action(add);
  addCommand(pages, "list", "List the live pages").action(list);
}
