import type { Db } from "~/base/db/db";
import type { Env } from "~/base/env.server";
import { auditSite } from "~/steps/audit/audit.server";
import { auditState, MAX_SCHEDULED_RULES } from "~/steps/audit/schedule.server";
import { readSites } from "~/steps/migration/read-sites.server";
import { runCrawl } from "~/steps/pages/crawl/run.server";
import { claimCrawl } from "~/steps/pages/crawl/state.server";
import { pagesInDoubt, recheckPages } from "~/steps/pages/recheck.server";
import { addressOf } from "~/steps/pages/site-address.server";
import { rememberFromWayback } from "~/steps/pages/wayback.server";
import type { Site } from "~/steps/sites/site";

interface Work {
  db: Db;
  env: Env;
  site: Site;
  /** The server is stopping. */
  signal: AbortSignal;
}

const reachOf = (env: Env) => ({ allowPrivate: env.PATHMEND_ALLOW_PRIVATE });

/** The work that asks other servers and parses what they say. site-task.worker.ts runs it. */
export const SITE_TASKS = {
  async crawl({ db, env, site, signal }: Work): Promise<void> {
    const row = await claimCrawl(db, site);
    if (row) await runCrawl(db, site, row, { reach: reachOf(env), pause: signal });
  },

  async recheck({ db, env, site, signal }: Work): Promise<void> {
    const known = await addressOf(db.read, site.id, reachOf(env));
    if (known) await recheckPages(db, site, known.address, known.reach, await pagesInDoubt(db.read, site.id), signal);
  },

  async audit({ db, env, site, signal }: Work): Promise<void> {
    const { address } = await auditState(db.read, site.id);
    if (address) await auditSite(db, site, address, { reach: reachOf(env), signal, maxRules: MAX_SCHEDULED_RULES });
  },

  plan: ({ db, env, site, signal }: Work): Promise<void> => readSites(db, site, reachOf(env), signal),

  wayback: ({ db, env, site, signal }: Work): Promise<void> => rememberFromWayback(db, env, site, { signal }),
};

export type SiteTask = keyof typeof SITE_TASKS;
