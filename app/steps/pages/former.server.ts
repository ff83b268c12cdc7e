import { pathKey } from "~client/path";
import type { Db } from "~/base/db/db";
import { isTemplate } from "~/engine/paths/request-path";
import type { ListedPage } from "~/formats/pages/page-list";
import type { Snapshot } from "~/formats/pages/snapshot-file.server";
import { type Locked, writeLocked } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";
import { saveContent } from "./content.server";
import { foundPaths, queueFindings } from "./evidence.server";
import { ownPages } from "./own-pages";
import { livePaths } from "./pages.server";
import type { PagesAdded } from "./sources.server";

/** Remembers and queues the pages that are not live. Gives the number that were not queued so before. */
export async function putFormerPages(locked: Locked, pages: ListedPage[]): Promise<number> {
  const { tx, siteId } = locked;
  const live = new Set((await livePaths(tx, siteId)).map(pathKey));
  const former = pages.filter(({ path }) => !live.has(pathKey(path)) && !isTemplate(path));
  const known = await foundPaths(locked);
  await saveContent(tx, siteId, former);
  await queueFindings(
    locked,
    "former",
    former.map(({ path }) => ({ path })),
  );
  return former.filter(({ path }) => known.get(path) !== "former" && known.get(path) !== "vanished").length;
}

/** An old site may have had another host, so any is taken. A page that is still live is left as it is. */
export async function addFormerPages(
  db: Db,
  site: Site,
  snapshot: Snapshot & { location: string },
): Promise<PagesAdded> {
  const { pages, problems } = ownPages(site, snapshot, snapshot.location, true);
  const added = await writeLocked(db, site.id, (locked) => putFormerPages(locked, pages));
  return { kind: snapshot.kind, found: pages.length, added, removed: 0, problems, warnings: snapshot.warnings };
}
