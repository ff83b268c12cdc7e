import { cacheOn, type Db } from "~/base/db/db";
import type { Site } from "./site";

/** Keeps a value until the site's pages, rules, overrides or settings change. */
export function perRevision<T>(db: Db, site: Site, name: string, load: () => Promise<T>): Promise<T> {
  const slot = cacheOn(db, `${name}:${site.id}`, (): { revision: number; value?: Promise<T> } => ({ revision: -1 }));
  if (slot.value && slot.revision >= site.revision) return slot.value;
  const value = load();
  Object.assign(slot, { revision: site.revision, value });
  value.catch(() => slot.value === value && delete slot.value);
  return value;
}
