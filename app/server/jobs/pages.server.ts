import type { Db } from "~/base/db/db";
import { isUserError } from "~/base/errors";
import { auditState } from "~/steps/audit/schedule.server";
import { isBeingRead } from "~/steps/migration/plan.server";
import { isDue, loadCrawl } from "~/steps/pages/crawl/state.server";
import { pagesInDoubt } from "~/steps/pages/recheck.server";
import { addressOf } from "~/steps/pages/site-address.server";
import { SITEMAP_URL } from "~/steps/pages/source-kinds";
import { addPagesFromUrl } from "~/steps/pages/sources.server";
import { missesToLookUp } from "~/steps/pages/wayback.server";
import { siteById } from "~/steps/sites/sites.server";
import type { Job } from "./job";
import { siteJob } from "./site-job.server";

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
          isRefresh: true,
        });
      } catch (error) {
        if (!isUserError(error)) throw error;
        log.warn({ location, problem: error.message }, "sitemap not refreshed");
      }
    }
  },
};

const CRAWLS_AT_ONCE = 2;

export const pageJobs: Job[] = [
  refreshSitemaps,
  siteJob({
    task: "crawl",
    everyMs: 1000,
    alongside: CRAWLS_AT_ONCE,
    isDue: async (db, site) => isDue(await loadCrawl(db.read, site.id), site),
  }),
  siteJob({
    task: "recheck",
    everyMs: 5000,
    isDue: async (db, { id }) =>
      Boolean(await addressOf(db.read, id, { allowPrivate: [] })) && (await pagesInDoubt(db.read, id)).length > 0,
  }),
  siteJob({ task: "audit", everyMs: 3000, isDue: async (db, { id }) => (await auditState(db.read, id)).isDue }),
  siteJob({ task: "plan", everyMs: 1000, isDue: (db, { id }) => isBeingRead(db.read, id) }),
  // The archive asks for a minute's rest after a 429.
  siteJob({
    task: "wayback",
    everyMs: 60_000,
    isDue: async (db, site) => (await missesToLookUp(db.read, site)).length > 0,
  }),
];
