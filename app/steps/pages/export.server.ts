import type { Store } from "~/base/db/db";
import { queryTuples } from "~/base/db/sql";
import { loadContent, type PageWithContent } from "./content.server";
import { livePaths } from "./pages.server";

/** Every live or former page, with whatever content is known, by path. */
export async function exportedPages(
  store: Store,
  siteId: number,
  which: "live" | "former",
): Promise<PageWithContent[]> {
  const content = await loadContent(store, siteId, which);
  const gone = `"Miss" m WHERE "siteId" = $1 AND "finding" IN ('vanished', 'former') AND NOT EXISTS
    (SELECT 1 FROM "Page" p WHERE p."siteId" = $1 AND p."path" = m."path" AND p."isLive")`;
  const paths =
    which === "live"
      ? await livePaths(store, siteId)
      : (await queryTuples<[string]>(store, `"path"`, gone, siteId)).flat();
  return [...new Set([...paths, ...content.keys()])].sort().map((path) => content.get(path) ?? { path });
}
