import type { Store } from "~/base/db/db";
import { query } from "~/base/db/sql";
import { type Reach, trusting } from "~/base/network/guarded-request.server";
import type { SiteAddress } from "~/base/network/site-address";
import { loadCrawl } from "./crawl/state.server";
import { SITEMAP_URL } from "./source-kinds";

/** Where the site can be asked: at its crawl's address, or its sitemap's. Pathmend calls no site that it was not given. */
export async function addressOf(
  store: Store,
  siteId: number,
  reach: Reach,
): Promise<{ address: SiteAddress; reach: Reach } | undefined> {
  const sql = `SELECT "location", "isTrusted" FROM "PageSource" WHERE "siteId" = $1 AND "kind" = $2 ORDER BY "id" LIMIT 1`;
  const [sitemap] = await query<{ location: string; isTrusted: boolean }>(store, sql, siteId, SITEMAP_URL);
  const address =
    (await loadCrawl(store, siteId))?.request ??
    (sitemap && { url: `${new URL(sitemap.location).origin}/`, headers: {}, isTrusted: sitemap.isTrusted });
  return address && { address, reach: address.isTrusted ? trusting(reach, new URL(address.url)) : reach };
}
