import type { Db } from "~/base/db/db";
import { isUserError } from "~/base/errors";
import { addPagesFromUrl, SITEMAP_URL } from "~/steps/pages/sources.server";
import { siteById } from "~/steps/sites/sites.server";
import type { Job } from "./job";

const REFRESH_EVERY_MS = 6 * 3_600_000;

const sitemapsDue = (db: Db) =>
  db.read.pageSource.findMany({
    where: { kind: SITEMAP_URL, checkedAt: { lt: new Date(Date.now() - REFRESH_EVERY_MS) } },
  });

const refreshSitemaps: Job = {
  name: "sitemaps",
  everyMs: 60_000,
  hasWork: async ({ db }) => (await sitemapsDue(db)).length > 0,
  async run({ db, env, log }) {
    for (const { siteId, location, isTrusted } of await sitemapsDue(db)) {
      try {
        await addPagesFromUrl(db, await siteById(db.read, siteId), location, {
          allowPrivate: env.PATHMEND_ALLOW_PRIVATE,
          isTrusted,
        });
      } catch (error) {
        if (!isUserError(error)) throw error;
        log.warn({ location, problem: error.message }, "sitemap not refreshed");
      }
    }
  },
};

export const pageJobs: Job[] = [refreshSitemaps];
