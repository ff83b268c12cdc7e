import { hostsOf, parseHost } from "~/engine/paths/hosts";
import { isAmong } from "~/engine/rules/url";
import type { Site } from "~/steps/sites/site";
import { siteById } from "~/steps/sites/sites.server";
import { writeSettings } from "~/steps/sites/update.server";
import type { Change } from "./change.server";

/** The site as it would be with these hosts allowed. Nothing is stored. */
export function withTargetHosts(site: Site, names: string[]): Site {
  const targetHosts = [...site.settings.targetHosts];
  for (const host of names.map(parseHost))
    if (!isAmong([...hostsOf(site), ...targetHosts], host)) targetHosts.push(host);
  return { ...site, settings: { ...site.settings, targetHosts } };
}

/** Lets rules send visitors to these hosts, from this point of the change on. If the change fails, none is allowed. */
export async function allowTargetHosts(change: Change, names: string[]): Promise<void> {
  if (names.length === 0) return;
  const stored = await siteById(change.tx, change.site.id);
  const { targetHosts } = withTargetHosts(stored, names).settings;
  change.site = { ...change.site, settings: { ...change.site.settings, targetHosts } };
  change.allowedHosts.push(...targetHosts.slice(stored.settings.targetHosts.length));
  await writeSettings(change.tx, change.site.id, { targetHosts });
}
