import { pathKey } from "~client/path";
import { UserError } from "~/base/errors";
import { counted } from "~/base/words";
import { isTemplate } from "~/engine/paths/request-path";
import { loadContent, saveContent } from "~/steps/pages/content.server";
import { queueFindings, sawWorking } from "~/steps/pages/evidence.server";
import { exportedPages } from "~/steps/pages/export.server";
import { pendingChanges } from "~/steps/publish/pending.server";
import { publish } from "~/steps/publish/publish.server";
import { type Change, changeSite, type Done, type Editing } from "~/steps/rules/change.server";
import { addRules } from "~/steps/rules/edit.server";
import { loadRules } from "~/steps/rules/store.server";
import { allowTargetHosts } from "~/steps/rules/target-hosts.server";
import { lockSite } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";
import { siteById } from "~/steps/sites/sites.server";
import { INHERITED } from "./draft.server";
import { deletePlan, draftOf, isBeingRead, oldPagesOf } from "./plan.server";

/** The new pages are live from now, and the old ones that they do not include are former pages. */
async function swapPages({ tx, site, changeSeq }: Change, draft: Site): Promise<void> {
  const [locked, at] = [{ tx, siteId: site.id, changeSeq }, Date.now()];
  const pages = await exportedPages(tx, draft.id, "live");
  const live = new Set(pages.map(({ path }) => pathKey(path)));
  await sawWorking(
    locked,
    pages.map(({ path, title }) => ({ path, title, at })),
  );
  await saveContent(tx, site.id, [...pages, ...(await loadContent(tx, draft.id, "former")).values()]);
  const gone = (await oldPagesOf(tx, site.id)).filter(([path]) => !live.has(pathKey(path)) && !isTemplate(path));
  await queueFindings(
    locked,
    "former",
    gone.map(([path]) => ({ path, at })),
  );
}

/** Takes the draft's pages and rules over, all or none, and publishes unless other changes are waiting to be reviewed. */
export async function launchMigration(editing: Editing): Promise<Done> {
  const { db, site } = editing;
  const hasOtherChanges = (await pendingChanges(db, site)).changeCount > 0;
  const { summary } = await changeSite(editing, async (change) => {
    const { tx } = change;
    const draft = await draftOf(tx, site.id);
    if (!draft || (await isBeingRead(tx, site.id)))
      throw new UserError("conflict", "There is no migration that is ready to launch.", 409);
    await lockSite(tx, draft.id);
    await swapPages(change, draft);
    await allowTargetHosts(change, draft.settings.targetHosts);
    const rules = (await loadRules(tx, draft.id)).filter(
      ({ version, isEnabled }) => version !== INHERITED && isEnabled,
    );
    // They were checked against the new pages, in the draft.
    await addRules(change, rules, { replaces: true, confirmsLive: true });
    // The pages cannot be taken back. The Publish page rolls the rules back.
    change.undo.rules = [];
    await deletePlan(tx, site.id);
    return `Launched the migration with ${counted(rules.length, "rule")}`;
  });
  if (hasOtherChanges)
    return { summary: `${summary}. Other changes were waiting too, so review them all under Publish` };
  return { summary: `${summary}. ${(await publish({ ...editing, site: await siteById(db.read, site.id) })).summary}` };
}
