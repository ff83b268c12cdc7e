// What `plan` and `check` read: two snapshots, and perhaps the project's redirects.
import { basename } from "node:path";
import { readEnv } from "~/base/env.server";
import { UserError } from "~/base/errors";
import { isUrl, parseSiteAddress } from "~/base/network/site-address";
import { formatNumber } from "~/base/words";
import { isTemplate } from "~/engine/paths/request-path";
import type { Migration } from "~/engine/plan/plan";
import { readNamedFile } from "~/formats/files/named-file.server";
import { pathsOfSnapshot, type SitePaths } from "~/formats/pages/snapshot-paths";
import { readSnapshot, type SiteReading } from "~/formats/pages/snapshot.server";
import { readRedirects, type Redirects } from "~/formats/redirects/read-rules.server";
import { type CommonOptions, showProgress, warnOfEach } from "./command";
import { showCrawl, type SiteOptions } from "./site-options";

const BAR_WIDTH = 30;

export interface MigrationOptions extends CommonOptions, SiteOptions {
  rules?: string;
  threshold: number;
  encoding?: string;
}

export interface MigrationInput extends Migration {
  file?: Redirects;
  /** Part of a site could not be read. */
  isPartial: boolean;
}

async function readSide(
  source: string,
  options: SiteOptions & Partial<SiteReading>,
): Promise<SitePaths & { isPartial: boolean }> {
  const reach = { allowPrivate: readEnv().PATHMEND_ALLOW_PRIVATE };
  const snapshot = await readSnapshot(source, { ...options, reach, onProgress: showCrawl });
  const side = pathsOfSnapshot(snapshot);
  const name = isUrl(source) ? parseSiteAddress(source).url : source;
  warnOfEach([...(snapshot.warnings ?? []), ...side.problems], `${name}: `);
  if (side.pages.length === 0) throw new UserError("no_pages", `No page was found in ${name}.`);
  const hosts = isUrl(source) ? [new URL(name).hostname, ...side.hosts] : side.hosts;
  return { ...side, hosts, isPartial: snapshot.kind === "crawl" && !snapshot.isWhole };
}

export async function readMigration(
  oldSource: string,
  newSource: string,
  options: MigrationOptions,
): Promise<MigrationInput> {
  if ([oldSource, newSource, options.rules].filter((name) => name === "-").length > 1)
    throw new UserError("invalid_input", "Name - only once.");
  const bytes = options.rules === undefined ? undefined : await readNamedFile(options.rules, options.encoding);
  // The login is the staging site's. The old site's goes in its URL.
  const old = await readSide(oldSource, { ...options, auth: undefined, header: undefined });
  // An old page may live on with no link to it, or be redirected already.
  const known = new Set(old.pages.map(({ path }) => path).filter((path) => !isTemplate(path)));
  const now = await readSide(newSource, { ...options, known });

  const hosts = [...new Set([...(options.site ? [options.site] : []), ...old.hosts, ...now.hosts])];
  const file = bytes && readRedirects(bytes, { hosts, targetHosts: "any", name: basename(options.rules ?? "") });
  const looping = new Set(file?.looping.map(({ line }) => line));
  const rejected = file?.rejected.filter(({ line }) => !looping.has(line)) ?? [];
  warnOfEach(
    rejected.map(({ line, reason }) => `line ${line} is left out: ${reason}`),
    `${options.rules}: `,
  );
  const rules = file ? [...file.rules, ...file.looping].filter(({ isEnabled }) => isEnabled !== false) : [];
  return {
    oldPages: old.pages,
    newPages: now.pages,
    forwards: now.forwards,
    hosts,
    rules,
    file,
    isPartial: old.isPartial || now.isPartial,
  };
}

export function showPlanning(done: number, total: number): void {
  const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, ".");
  showProgress(`Planning [${bar}] ${formatNumber(done)} of ${formatNumber(total)}`);
}
