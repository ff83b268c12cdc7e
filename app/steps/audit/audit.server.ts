import type { Rule } from "~client/table";
import { DAY_MS } from "~/base/days";
import type { Db, Store } from "~/base/db/db";
import { execute, query, queryTuples } from "~/base/db/sql";
import { isUserError } from "~/base/errors";
import { inParallel } from "~/base/in-parallel";
import { type Reach, trusting } from "~/base/network/guarded-request.server";
import { Guest } from "~/base/network/guest.server";
import { hostsOf } from "~/engine/paths/hosts";
import { isTemplate } from "~/engine/paths/request-path";
import { REQUESTS_AT_ONCE } from "~/formats/pages/crawl/crawl.server";
import type { CrawlRequest } from "~/steps/pages/crawl/state.server";
import { queueFindings } from "~/steps/pages/evidence.server";
import { livePaths } from "~/steps/pages/pages.server";
import { addressOf } from "~/steps/pages/site-address.server";
import { currentTable } from "~/steps/publish/schedule.server";
import { writeLocked } from "~/steps/sites/lock.server";
import type { Site } from "~/steps/sites/site";
import { Auditor } from "./auditor.server";
import type { AuditReport, AuditResult, Fault } from "./report";
import { type Trial, trialsFor } from "./trials";

const MISSES_TRIED = 50_000;
const PROBLEMS_KEPT = 200;
/** A site may take a poll or a deploy to follow a table, so an audit with problems is repeated, ever more rarely. */
const FIRST_RETRY_MS = 30_000;

interface Auditing {
  reach: Reach;
  signal?: AbortSignal;
  /** Past this many rules, those that were edited last are asked for. */
  maxRules?: number;
  onProgress?: (done: number, total: number) => void;
}

async function trialsOf(db: Db, site: Site, maxRules = Infinity) {
  const { table, matcher, etag } = await currentTable(db, site);
  const missed = `(SELECT "path", "weight" FROM "Miss" WHERE "siteId" = $1 AND "isWanted" ORDER BY "weight" DESC LIMIT ${MISSES_TRIED}) AS m`;
  const trials = trialsFor(table.rules, matcher, {
    missed: (await queryTuples<[string]>(db.read, `"path"`, missed, site.id)).flat(),
    live: (await livePaths(db.read, site.id)).filter((path) => !isTemplate(path)),
  });
  const editedAt = new Map(
    await queryTuples<[string, number]>(db.read, `"source", "updatedAt"`, `"Rule" WHERE "siteId" = $1`, site.id),
  );
  const newest = ([a]: [Rule, Trial[]], [b]: [Rule, Trial[]]): number =>
    (editedAt.get(b.source) ?? 0) - (editedAt.get(a.source) ?? 0);
  return { table, etag, trials: trials.size > maxRules ? [...trials].sort(newest).slice(0, maxRules) : [...trials] };
}

async function tryAll(auditor: Auditor, trials: [Rule, Trial[]][], onProgress: Auditing["onProgress"]) {
  const faults = new Map<Rule, Fault>();
  const checked = new Set<Rule>();
  await inParallel(trials, REQUESTS_AT_ONCE, async ([rule, examples]) => {
    for (const trial of examples) {
      const found = await auditor.try(trial);
      if (found !== "closed") checked.add(rule);
      if (typeof found === "object") faults.set(rule, { source: rule.source, ...found });
      if (faults.has(rule)) break;
    }
    onProgress?.(checked.size, trials.length);
  });
  return { checked: checked.size, problems: trials.flatMap(([rule]) => faults.get(rule) ?? []) };
}

async function nextDueAt(store: Store, siteId: number, { problems }: AuditResult): Promise<number> {
  const [table] = await query<{ publishedAt: Date }>(
    store,
    `SELECT "publishedAt" FROM "PublishedTable" WHERE "siteId" = $1 ORDER BY "version" DESC LIMIT 1`,
    siteId,
  );
  const age = Date.now() - (table?.publishedAt.getTime() ?? 0);
  return Date.now() + (problems.length > 0 ? Math.min(DAY_MS, Math.max(FIRST_RETRY_MS, age)) : DAY_MS);
}

/** Asks the site for each published rule, and keeps the report. */
export async function auditSite(db: Db, site: Site, address: CrawlRequest, options: Auditing): Promise<AuditResult> {
  const { table, etag, trials } = await trialsOf(db, site, options.maxRules);
  const url = new URL(address.url);
  const guest = new Guest(address, address.isTrusted ? trusting(options.reach, url) : options.reach, options.signal);
  let [found, isSiteUp] = [{ checked: 0, problems: [] as Fault[] }, false];
  try {
    const auditor =
      trials.length > 0
        ? await Auditor.at(guest, url, { hosts: hostsOf(site), queryKeys: site.settings.queryKeys })
        : undefined;
    if (auditor) [found, isSiteUp] = [await tryAll(auditor, trials, options.onProgress), auditor.isSiteUp];
  } catch (error) {
    if (!isUserError(error)) throw error;
    found = {
      checked: trials.length,
      problems: trials.map(([{ source }]) => ({ source, problem: "unreachable", detail: error.message })),
    };
  } finally {
    await guest.close();
  }

  const result = { ...found, unchecked: table.rules.length - found.checked };
  const { problems } = result;
  const report: AuditReport = {
    ...result,
    problems: problems.slice(0, PROBLEMS_KEPT),
    problemCount: problems.length,
    url: address.url,
    version: table.version,
    at: Date.now(),
  };
  // A page that a staging copy lacks is still a page of the site.
  const known = (await addressOf(db.read, site.id, options.reach))?.address.url;
  const isOwnSite = !known || new URL(known).host === url.host;
  const dead = isSiteUp && isOwnSite ? new Set(problems.flatMap(({ deadPath }) => deadPath ?? [])) : [];
  await writeLocked(db, site.id, async (locked) => {
    const sql = `INSERT INTO "Audit" ("siteId", "etag", "dueAt", "report") VALUES ($1, $2, $3, $4)
      ON CONFLICT ("siteId") DO UPDATE SET "etag" = $2, "dueAt" = $3, "report" = $4`;
    await execute(locked.tx, sql, site.id, etag, await nextDueAt(locked.tx, site.id, result), JSON.stringify(report));
    await queueFindings(
      locked,
      "target",
      [...dead].map((path) => ({ path, at: report.at })),
    );
  });
  return result;
}
