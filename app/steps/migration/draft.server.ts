import type { Db } from "~/base/db/db";
import { execute, queryTuples } from "~/base/db/sql";
import { UserError } from "~/base/errors";
import type { SitePaths } from "~/formats/pages/snapshot-paths";
import { storeTally } from "~/steps/intake/counts/store-tally.server";
import { Tally } from "~/steps/intake/counts/tally";
import { foundPaths } from "~/steps/pages/evidence.server";
import { putFormerPages } from "~/steps/pages/former.server";
import { putSource } from "~/steps/pages/sources.server";
import { loadRules, upsertRules } from "~/steps/rules/store.server";
import { type Locked, lockSite, markPurged, markRevised, writeLocked } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";
import { draftOf } from "./plan.server";

/** Marks the site's own rules in its draft, where they settle and teach. An edit gives a rule a real version. */
export const INHERITED = 0;

async function openDraft({ tx }: Locked, site: Site): Promise<Locked> {
  const settings = JSON.stringify({
    ...site.settings,
    autoApproveAbove: null,
    usesWayback: false,
    isTablePublic: false,
    retentionDays: null,
  });
  const sql = `INSERT INTO "Site" ("host", "createdAt", "settings", "draftOf") VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING`;
  const host = `draft-of.${site.host}`;
  if (!(await draftOf(tx, site.id))) await execute(tx, sql, host, Date.now(), settings, site.id);
  const draft = await draftOf(tx, site.id);
  if (!draft)
    throw new UserError("host_taken", `The name ${host} belongs to another site. Rename that one first.`, 409);
  return { tx, siteId: draft.id, changeSeq: await lockSite(tx, draft.id) };
}

async function inheritRules({ tx, siteId }: Locked, site: Site): Promise<void> {
  await execute(tx, `DELETE FROM "Rule" WHERE "siteId" = $1 AND "version" = ${INHERITED}`, siteId);
  const decided = new Set((await loadRules(tx, siteId)).map(({ sourceKey }) => sourceKey));
  const rules = (await loadRules(tx, site.id)).filter(({ sourceKey }) => !decided.has(sourceKey));
  await upsertRules(
    tx,
    siteId,
    rules.map((rule) => ({ ...rule, version: INHERITED })),
  );
}

/** An old page's visits become its miss's hits, so the queue starts with what matters most. */
async function giveVisits({ tx, siteId, changeSeq }: Locked, visits: [string, number][]): Promise<void> {
  const tally = new Tally("report");
  for (const [path, hits] of visits)
    tally.addMiss({ path, hits, time: Date.now(), isConfirmed: false, visitor: "person", referrer: "" });
  await storeTally(tx, { siteId, changeSeq, maxPaths: Infinity }, tally);
}

/** Puts what was read in the place of the draft's pages and misses, all at once. Its rules stay. */
export const fillDraft = (db: Db, site: Site, askedAt: number, old: SitePaths, now: SitePaths): Promise<void> =>
  writeLocked(db, site.id, async (locked) => {
    const { tx } = locked;
    const visitsByPath = new Map(
      await queryTuples<[string, number]>(tx, `"path", "hits"`, `"Page" WHERE "siteId" = $1 AND "hits" > 0`, site.id),
    );
    const oldPages = old.pages.map(({ path }): [string, number] => [path, visitsByPath.get(path) ?? 0]);
    const update = `UPDATE "SitePlan" SET "oldPages" = $3 WHERE "siteId" = $1 AND "askedAt" = $2`;
    if (!(await execute(tx, update, site.id, askedAt, JSON.stringify(oldPages)))) return;

    const draft = await openDraft(locked, site);
    for (const table of ["Miss", "PageSource", "Page", "PageContent"])
      await execute(tx, `DELETE FROM "${table}" WHERE "siteId" = $1`, draft.siteId);
    await markPurged(tx, draft.siteId);
    await putSource(draft, {
      kind: "snapshot",
      location: "the new site",
      pages: now.pages,
      problems: [],
      isWhole: true,
    });
    await putFormerPages(draft, old.pages);
    await inheritRules(draft, site);
    const queued = await foundPaths(draft);
    await giveVisits(
      draft,
      oldPages.filter(([path, visits]) => visits > 0 && queued.has(path)),
    );
    await markRevised(tx, draft.siteId);
  });
