import { UserError } from "~/base/errors";
import { type Change, changeSite, type Done, type Editing, refuseLoops, type Undo } from "./change.server";
import { deleteRulesByKey, upsertRules } from "./store.server";

async function restoreRules(change: Change, changed: Undo["rules"]): Promise<void> {
  const current = await change.rules();
  const later = changed.find(({ key, version }) => (current.get(key)?.version ?? null) !== version);
  if (later) {
    const rule = current.get(later.key) ?? later.before;
    throw new UserError(
      "conflict",
      `This cannot be undone: the rule${rule ? ` for ${rule.source}` : ""} has changed since.`,
      409,
    );
  }
  const restored = changed.flatMap(({ before }) => before ?? []);
  const removed = changed.flatMap(({ key, before }) => (before ? [] : key));
  await refuseLoops(change, restored, removed);
  await deleteRulesByKey(change.tx, change.site.id, removed);
  // They get their old versions back, so that the change before this one can be undone next.
  await upsertRules(change.tx, change.site.id, restored);
}

export const undoChange = (editing: Editing, historyId: number): Promise<Done> =>
  changeSite(editing, async (change) => {
    const { tx, site } = change;
    const entry = await tx.historyEntry.findFirst({ where: { id: historyId, siteId: site.id } });
    if (!entry?.undo) throw new UserError("conflict", "This has been undone already, or cannot be undone.", 409);
    const undo = JSON.parse(entry.undo) as Undo;

    await restoreRules(change, undo.rules);
    await tx.override.deleteMany({ where: { siteId: site.id, id: { in: undo.addedOverrides } } });
    await tx.override.createMany({ data: undo.removedOverrides.map((override) => ({ ...override, siteId: site.id })) });
    for (const rejection of undo.rejections) await tx.decision.deleteMany({ where: { siteId: site.id, ...rejection } });
    await tx.historyEntry.update({ where: { id: entry.id }, data: { undo: null } });
    return `Undid: ${entry.summary}`;
  });
