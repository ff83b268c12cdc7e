import type { Db } from "~/base/db/db";
import { UserError } from "~/base/errors";
import { isTemplate, missPath } from "~/engine/paths/request-path";
import { markRevised, writeLocked } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";
import { forgetPages, queueFindings, sawWorking } from "./evidence.server";

/** An editor's word counts as seeing the page now, so later evidence still outranks it. */
export async function markPage(
  { db, site, actor }: { db: Db; site: Site; actor: string },
  typed: string,
  isLive: boolean,
): Promise<{ summary: string }> {
  const path = missPath(typed.trim(), site.settings.queryKeys);
  if (!path || path.startsWith("//"))
    throw new UserError("invalid_path", `"${typed}" is not a path. Start it with one slash.`);
  const summary = `Marked ${path} ${isLive ? "live" : "dead"}`;
  await writeLocked(db, site.id, async (locked) => {
    const { tx, siteId } = locked;
    const where = { siteId_path: { siteId, path } };
    const [page, miss] = [await tx.page.findUnique({ where }), await tx.miss.findUnique({ where })];
    // Another machine's clock may be ahead.
    const at = Math.max(Date.now(), page?.lastOkAt ?? 0, miss?.lastConfirmedAt ?? 0) + 1;
    if (isLive) {
      await tx.miss.updateMany({ where: { siteId, path }, data: { lastBeaconAt: 0 } });
      await sawWorking(locked, [{ path, at }]);
    } else if (isTemplate(path)) await forgetPages(locked, [path]);
    else await queueFindings(locked, "vanished", [{ path, at }]);
    await markRevised(tx, siteId);
    await tx.historyEntry.create({ data: { siteId, actor, summary } });
  });
  return { summary };
}
