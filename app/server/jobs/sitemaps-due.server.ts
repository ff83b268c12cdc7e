import type { Store } from "~/base/db/db";
import { SITEMAP_URL } from "~/steps/pages/source-kinds";

const REFRESH_EVERY_MS = 6 * 3_600_000;

export const sitemapsDue = (store: Store, siteId: number): Promise<{ location: string; isTrusted: boolean }[]> =>
  store.pageSource.findMany({
    where: { siteId, kind: SITEMAP_URL, checkedAt: { lt: new Date(Date.now() - REFRESH_EVERY_MS) } },
  });
