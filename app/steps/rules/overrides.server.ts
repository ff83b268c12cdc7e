import { normalizePath } from "~client/path";
import { UserError } from "~/base/errors";
import type { Override } from "~/engine/suggest/types";
import type { Site } from "~/steps/sites/site";
import { type Change, changeSite, type Done, type Editing } from "./change.server";
import { checkForSite } from "./check-for-site";
import { describeOverride } from "./override";
import { loadOverrides, type StoredOverride } from "./store.server";

function checkOverride(site: Site, { type, source, target, threshold }: Override): Override {
  if (type === "pin") {
    const rule = checkForSite(site, { source, target });
    return { type, source: rule.source, target: rule.target, threshold: null };
  }
  const checked = { type, source: checkForSite(site, { source, status: 410 }).source, target: null, threshold: null };
  if (type === "ignore") return checked;
  if (type === "ban") {
    if (!target?.startsWith("/"))
      throw new UserError("invalid_override", "Give the page to ban as a path, such as /old-offer.");
    return { ...checked, target: normalizePath(target) };
  }
  if (threshold === null) throw new UserError("invalid_override", "Give a threshold between 0 and 1.");
  return { ...checked, source: normalizePath(checked.source), threshold };
}

export async function removeOverrides({ tx, site, undo }: Change, overrides: StoredOverride[]): Promise<void> {
  for (const { id, ...override } of overrides) {
    await tx.override.deleteMany({ where: { id, siteId: site.id } });
    undo.removedOverrides.push(override);
  }
}

/** Each takes the place of an override that says the same kind of thing about the same source. */
export async function putOverrides(change: Change, overrides: Override[]): Promise<void> {
  const { tx, site, undo } = change;
  const subject = ({ type, source, target }: Override): string => `${type} ${source} ${type === "ban" ? target : ""}`;
  const bySubject = new Map(overrides.map((override) => [subject(override), override]));
  await removeOverrides(
    change,
    (await loadOverrides(tx, site.id)).filter((old) => bySubject.has(subject(old))),
  );
  const data = [...bySubject.values()].map((override) => ({ ...override, siteId: site.id }));
  for (const { id } of await tx.override.createManyAndReturn({ data, select: { id: true } }))
    undo.addedOverrides.push(id);
}

export const addOverride = (editing: Editing, input: Override): Promise<Done> =>
  changeSite(editing, async (change) => {
    const override = checkOverride(change.site, input);
    await putOverrides(change, [override]);
    return `Added the override “${describeOverride(override)}”`;
  });

export const removeOverride = (editing: Editing, id: number): Promise<Done> =>
  changeSite(editing, async (change) => {
    const override = (await loadOverrides(change.tx, change.site.id)).find((stored) => stored.id === id);
    if (!override) return undefined;
    await removeOverrides(change, [override]);
    return `Removed the override “${describeOverride(override)}”`;
  });
