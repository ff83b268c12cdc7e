import type { Db } from "~/base/db/db";
import { execute, query } from "~/base/db/sql";
import { isUserError, UserError } from "~/base/errors";
import type { Reach } from "~/base/network/guarded-request.server";
import { counted, formatNumber } from "~/base/words";
import { classifyPath } from "~/engine/paths/classify";
import { hostsOf } from "~/engine/paths/hosts";
import { isTemplate } from "~/engine/paths/request-path";
import { readSnapshotFile, type Snapshot } from "~/formats/pages/snapshot-file.server";
import { pathsOfSnapshot, type SitePaths } from "~/formats/pages/snapshot-paths";
import { readSite, type SiteReading } from "~/formats/pages/snapshot.server";
import { exportedPages } from "~/steps/pages/export.server";
import type { Site } from "~/steps/sites/site";
import { fillDraft } from "./draft.server";
import type { PlanReport, Side } from "./plan.server";

const REPORT_EVERY_MS = 1000;

async function snapshotOf(db: Db, site: Site, { address, file }: Side, reading: SiteReading): Promise<Snapshot> {
  if (address) return readSite(address, reading);
  if (file) return readSnapshotFile(file.name, Buffer.from(file.content, "base64"), reading.reach);
  // A log also teaches images and scripts, which no crawl of the new site would find.
  const pages = (await exportedPages(db.read, site.id, "live")).filter(({ path }) => classifyPath(path) === "page");
  return { kind: "list", pages, problems: [], isWhole: true };
}

/** Reads a plan's old and new site into its draft. A plan that is discarded or asked for anew meanwhile is left alone. */
export async function readSites(db: Db, site: Site, reach: Reach, pause?: AbortSignal): Promise<void> {
  const sql = `SELECT "request", "report", "askedAt" FROM "SitePlan" WHERE "siteId" = $1 AND "isReading"`;
  const [row] = await query<{ request: string; report: string; askedAt: number }>(db.read, sql, site.id);
  if (!row) return;
  const request = JSON.parse(row.request) as { old: Side; new: Side };
  const report: PlanReport = { names: (JSON.parse(row.report) as PlanReport).names };
  const outdated = new AbortController();
  const signal = AbortSignal.any([outdated.signal, ...(pause ? [pause] : [])]);

  async function save(isReading: boolean): Promise<void> {
    const update = `UPDATE "SitePlan" SET "report" = $3, "isReading" = $4 WHERE "siteId" = $1 AND "askedAt" = $2 AND "isReading"`;
    if (!(await db.write((tx) => execute(tx, update, site.id, row?.askedAt ?? 0, JSON.stringify(report), isReading))))
      outdated.abort();
  }

  async function read(name: "old" | "new", known?: Set<string>): Promise<SitePaths> {
    report.progress = `Reading the ${name} site`;
    const snapshot = await snapshotOf(db, site, request[name], {
      reach,
      signal,
      known,
      queryKeys: site.settings.queryKeys,
      // The new site's links to the real name mean the new site.
      hosts: hostsOf(site),
      onProgress: ({ pages, waiting }) =>
        (report.progress = `Reading the ${name} site: ${counted(pages, "page")}, ${formatNumber(waiting)} to go`),
    });
    signal.throwIfAborted();
    const side = pathsOfSnapshot(snapshot);
    if (side.pages.length === 0) throw new UserError("no_pages", `No page was found in ${report.names[name]}.`);
    (report.warnings ??= []).push(
      ...[...(snapshot.warnings ?? []), ...side.problems].slice(0, 5).map((text) => `The ${name} site: ${text}`),
    );
    return side;
  }

  const timer = setInterval(() => void save(true).catch(() => {}), REPORT_EVERY_MS);
  try {
    const old = await read("old");
    const now = await read("new", new Set(old.pages.map(({ path }) => path).filter((path) => !isTemplate(path))));
    await fillDraft(db, site, row.askedAt, old, now);
  } catch (error) {
    if (signal.aborted) return;
    report.problem = isUserError(error)
      ? error.message
      : "The sites could not be read. The server's log has the cause.";
    if (!isUserError(error)) throw error;
  } finally {
    clearInterval(timer);
    if (!signal.aborted) await save(false);
  }
}
