// What a crawl saw becomes pages and misses only at its end, once it is known that the site was well throughout.
import { entryOf } from "~/base/counting";
import type { Db } from "~/base/db/db";
import { execute } from "~/base/db/sql";
import { MAX_REDIRECTS } from "~/base/network/guarded-request.server";
import { counted } from "~/base/words";
import { isHomePath } from "~/engine/paths/catch-all";
import type { Finding } from "~/engine/paths/finding";
import { tidyContent } from "~/engine/paths/page-content";
import type { CrawlEnd } from "~/formats/pages/crawl/crawl.server";
import type { Visit } from "~/formats/pages/crawl/visit";
import { siteFinisher } from "~/formats/pages/html/site-wide";
import { type Locked, markRevised, writeLocked } from "~/steps/sites/lock.server";
import { type BrokenLink, MAX_LINKING_PAGES, replaceBrokenLinks } from "../broken-links.server";
import { saveContent } from "../content.server";
import { dropFindings, forgetPages, foundPaths, queueFindings, sawCatchAll, sawWorking } from "../evidence.server";
import { hidePages, listPages, openSource } from "../listings.server";
import { livePaths } from "../pages.server";
import { CRAWL_SOURCE } from "../source-kinds";
import type { CrawlResult } from "./result";
import type { CrawlRow } from "./state.server";
import { deadEndsOf, sampleDrafts, type TimedVisit, visitsOf } from "./visits.server";

/** With this many pages gone and so few left, an outage is likelier than a clear-out, until it has lasted. */
const OUTAGE = { fewestGone: 3, shareLeft: 0.25, believedAfterMs: 3_600_000 };

type DeadEnds = Awaited<ReturnType<typeof deadEndsOf>>;

/** The missing path that a link ends at, through any redirects. */
function missingEnd(path: string, { missing, redirects }: DeadEnds): string | undefined {
  let end: string | undefined = path;
  for (let hops = 0; end && hops < MAX_REDIRECTS && redirects.has(end); hops++) end = redirects.get(end)?.leadsTo;
  return end && missing.has(end) ? end : undefined;
}

class Settlement {
  readonly #result: CrawlResult;
  readonly #links = new Map<string, Map<string, BrokenLink>>();
  readonly #readPaths: string[] = [];

  constructor(
    private readonly row: CrawlRow,
    private readonly end: CrawlEnd,
    private readonly deadEnds: DeadEnds,
    private readonly wasLive: Set<string>,
    private readonly finish: ReturnType<typeof siteFinisher>,
  ) {
    this.#result = {
      pages: 0,
      changed: 0,
      vanished: 0,
      brokenLinks: 0,
      skipped: end.skipped,
      warnings: [...end.warnings],
    };
  }

  async takePages(locked: Locked, visits: TimedVisit[]): Promise<void> {
    const { tx, siteId } = locked;
    for (const { visit } of visits) if (visit.draft) this.#noteLinks(visit);
    // Where every path gets the same answer, the home page's may be a bot wall's too.
    const keepsContent = (path: string): boolean =>
      this.end.catchAll === "answers" && isHomePath(path) && this.wasLive.has(path);
    const pages = visits
      .filter(({ visit }) => visit.outcome === "page")
      .map(({ visit: { path, draft, isNoindex }, at }) => ({
        path,
        at,
        isNoindex,
        ...(draft && !keepsContent(path) && this.finish(draft)),
      }));
    await sawWorking(locked, pages);
    const [known, added] = [
      pages.filter(({ path }) => this.wasLive.has(path)),
      pages.filter(({ path }) => !this.wasLive.has(path)),
    ];
    await saveContent(tx, siteId, added);
    this.#result.changed += added.length + (await saveContent(tx, siteId, known));
    this.#result.pages += pages.length;

    // What a login shows may be for members alone.
    const isPublic = ({ isNoindex }: { isNoindex?: boolean }): boolean =>
      !isNoindex && Object.keys(this.row.request.headers).length === 0;
    const listing = await openSource(locked, CRAWL_SOURCE);
    await listPages(
      listing,
      pages.filter(isPublic).map(({ path }) => path),
    );
    await hidePages(
      listing,
      known.filter(({ isNoindex }) => isNoindex).map(({ path }) => path),
    );
  }

  #noteLinks({ path: from, links }: Visit): void {
    this.#readPaths.push(from);
    for (const [path, text] of links) {
      const end = missingEnd(path, this.deadEnds);
      const carriers = end && entryOf(this.#links, end, () => new Map<string, BrokenLink>());
      // PostgreSQL cannot index two paths of the greatest length.
      if (carriers && carriers.size < MAX_LINKING_PAGES && Buffer.byteLength(end + from) < 2600)
        carriers.set(from, [end, from, tidyContent({ title: text }).title ?? ""]);
    }
  }

  /** Why the missing pages are not believed, if they are not. */
  async #doubt({ tx, siteId }: Locked, gone: number): Promise<string | undefined> {
    const { pages } = this.#result;
    if (this.end.cutShort) return `The crawl ended early, as ${this.end.cutShort}, so no page was taken to be gone.`;
    if (gone > 0 && this.end.catchAll && pages <= 1)
      return "Every page looks the same, as behind a bot wall, so none was taken to be gone.";
    const isSuspect = gone >= OUTAGE.fewestGone && pages <= (pages + gone) * OUTAGE.shareLeft;
    const since = isSuspect ? this.row.doubtedAt || Date.now() : 0;
    await execute(tx, `UPDATE "Crawl" SET "doubtedAt" = $2 WHERE "siteId" = $1`, siteId, since);
    if (!isSuspect || since < Date.now() - OUTAGE.believedAfterMs) return undefined;
    return `${counted(gone, "page")} gave a 404 and few are left, as in an outage. They stay live unless a crawl an hour or more from now agrees.`;
  }

  async takeMisses(locked: Locked): Promise<CrawlResult> {
    const { tx, siteId } = locked;
    const { missing, redirects } = this.deadEnds;
    const doubt = await this.#doubt(locked, [...missing.keys()].filter((path) => this.wasLive.has(path)).length);
    const findingOf = (path: string): Finding | undefined => {
      if (this.wasLive.has(path)) return doubt ? undefined : "vanished";
      return this.#links.has(path) ? "link" : doubt ? undefined : "listed";
    };
    const found = [...missing].map(([path, at]) => ({ path, at, finding: findingOf(path) }));
    for (const finding of ["vanished", "link", "listed"] as const)
      await queueFindings(
        locked,
        finding,
        found.filter((each) => each.finding === finding),
      );
    const broken = [...this.#links].filter(([path]) => findingOf(path));
    await replaceBrokenLinks(
      tx,
      siteId,
      broken.flatMap(([, carriers]) => [...carriers.values()]),
      doubt ? this.#readPaths : undefined,
    );

    if (doubt) this.#result.warnings.push(doubt);
    else {
      await forgetPages(
        locked,
        [...redirects.values()].filter(({ isPermanent }) => isPermanent).map(({ path }) => path),
      );
      const live = new Set(await livePaths(tx, siteId));
      const isMended = ([path, finding]: [string, Finding]): boolean =>
        live.has(path) || redirects.has(path) || ((finding === "link" || finding === "listed") && !missing.has(path));
      await dropFindings(
        locked,
        [...(await foundPaths(locked))].filter(isMended).map(([path]) => path),
      );
      await execute(
        tx,
        `DELETE FROM "CrawlVisit" WHERE "siteId" = $1 AND "run" <> $2 AND NOT "isPrivate"`,
        siteId,
        this.row.run,
      );
    }
    if (this.#result.pages > 0) await sawCatchAll(locked, this.end.catchAll ?? null, Date.now());
    await markRevised(tx, siteId);
    return {
      ...this.#result,
      vanished: found.filter(({ finding }) => finding === "vanished").length,
      brokenLinks: broken.length,
    };
  }
}

/** In short transactions. If it is cut off, doing it again ends the same. */
export async function settleCrawl(db: Db, siteId: number, row: CrawlRow, end: CrawlEnd): Promise<CrawlResult> {
  const deadEnds = await deadEndsOf(db.read, siteId, row.run);
  const finish = siteFinisher(await sampleDrafts(db.read, siteId));
  const settlement = new Settlement(row, end, deadEnds, new Set(await livePaths(db.read, siteId)), finish);
  for await (const visits of visitsOf(db.read, siteId, row.run))
    await writeLocked(db, siteId, (locked) => settlement.takePages(locked, visits));
  return writeLocked(db, siteId, (locked) => settlement.takeMisses(locked));
}
