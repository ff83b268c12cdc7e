import { addCount, increment } from "~/base/counting";
import { isUserError, UserError } from "~/base/errors";
import { failure, type Reach } from "~/base/network/guarded-request.server";
import { Guest } from "~/base/network/guest.server";
import type { SiteAddress } from "~/base/network/site-address";
import { MAX_FILE_BYTES } from "~/base/read-whole";
import { formatNumber } from "~/base/words";
import { CATCH_ALL_WARNINGS, type CatchAll } from "~/engine/paths/catch-all";
import { fingerprintOf } from "~/formats/logs/fingerprint";
import { collectSitemaps } from "../sitemaps/collect.server";
import { arrive } from "./arrive.server";
import { Frontier, type Stop } from "./frontier";
import type { SiteNames } from "./scope";
import type { Visit } from "./visit";
import type { Visitor } from "./visitor.server";

const DEFAULT_MAX_PAGES = 200_000;
/** Redirects, files and broken links take requests too. */
const ADDRESSES_PER_PAGE = 3;
const MAX_HOURS = 24;
const MAX_GIGABYTES = 20;
export const REQUESTS_AT_ONCE = 4;
/** After this many failures in a row, the start page is asked whether the site is still there. */
const FAILURES_BEFORE_CHECK = 20;
/** Filters in paths make endless addresses with the same words. Links are followed from this many. */
const MAX_COPIES_FOLLOWED = 50;

const BROWSER_ONLY =
  "The site renders only in the browser: its HTML holds scripts, and no text or links. " +
  "Add its sitemap or a prerendered build as its pages, and put the not-found script on its not-found view.";

export interface CrawlProgress {
  pages: number;
  missing: number;
  waiting: number;
}

export interface CrawlOptions extends SiteNames {
  reach: Reach;
  maxPages?: number;
  /** Ends the crawl early, with what it has. */
  signal?: AbortSignal;
  /** Pages to ask for even if nothing links to them. One that is missing is asked for twice. */
  known?: Set<string>;
  /** The last visit to a path. One from this very crawl, before a restart, is not made again. */
  recall?: (path: string) => Promise<{ visit: Visit; isCurrent: boolean } | undefined>;
  /** `isNews` is false for a visit that `recall` gave. */
  onVisit: (visit: Visit, isNews: boolean, progress: CrawlProgress) => void | Promise<void>;
}

export interface CrawlEnd {
  origin: string;
  /** Why it did not reach every address. */
  cutShort?: string;
  catchAll?: CatchAll;
  skipped: Record<string, number>;
  warnings: string[];
}

class Crawl {
  readonly #frontier: Frontier;
  readonly #maxPages: number;
  readonly #deadline = Date.now() + MAX_HOURS * 3_600_000;
  readonly #copies = new Map<string, number>();
  readonly #running = new Set<Promise<void>>();
  readonly #end: CrawlEnd;
  readonly #counts = { pages: 0, missing: 0, failuresInARow: 0 };

  constructor(
    private readonly guest: Guest,
    private readonly visitor: Visitor,
    private readonly start: string,
    private readonly options: CrawlOptions,
  ) {
    this.#maxPages = options.maxPages ?? DEFAULT_MAX_PAGES;
    this.#frontier = new Frontier(Math.max(this.#maxPages * ADDRESSES_PER_PAGE, 1000));
    this.#end = { origin: visitor.scope.home.origin, skipped: {}, warnings: [] };
  }

  async run(): Promise<CrawlEnd> {
    const end = this.#end;
    try {
      end.catchAll = await this.visitor.findCatchAll();
      if (end.catchAll) end.warnings.push(CATCH_ALL_WARNINGS[end.catchAll]);
      this.#frontier.addListed([this.start, ""]);
      await this.#readSitemaps();
      for (const path of this.options.known ?? []) this.#frontier.addKnown(path);
      await this.#walk();
      await this.#checkStillThere();
    } catch (error) {
      if (!this.options.signal?.aborted) throw error;
      end.cutShort = "it was stopped";
    } finally {
      await Promise.allSettled(this.#running);
    }
    for (const reason of this.#frontier.refusals) addCount(end.skipped, reason);
    if (end.cutShort && this.#frontier.waiting > 0) addCount(end.skipped, "limit", this.#frontier.waiting);
    if (end.skipped.limit) end.cutShort ??= "it reached its limit of addresses";
    return end;
  }

  async #readSitemaps(): Promise<void> {
    const { scope, robots } = this.visitor;
    const named = await robots.sitemapsOf(scope.home);
    const found = await collectSitemaps(named.length > 0 ? named : ["/sitemap.xml"], scope.home, async (address) => {
      // A staging copy's robots.txt names the real site's sitemap, and has its own at the same path.
      const given = new URL(address);
      const isHere = scope.owns(given) || scope.home.port !== "" || /^[\d.]+$|^localhost$/.test(scope.home.hostname);
      const url = isHere ? new URL(scope.home.origin + given.pathname + given.search) : given;
      if (!(await robots.allows(url))) throw failure(url, "is closed by robots.txt");
      const answer = await this.guest.follow(url, { bytesFor: () => MAX_FILE_BYTES });
      if (!answer.body) throw failure(url, `answered ${answer.status}`);
      return { url: answer.url, bytes: answer.body };
    });
    if (named.length > 0) this.#end.warnings.push(...found.problems.slice(0, 3));
    for (const { path } of found.pages) {
      const link = scope.linkTo(path, scope.home);
      // A page listed under a name that the site is not known by is tried here, and is no miss if it is not here.
      const guess =
        link || !URL.canParse(path) ? undefined : scope.linkTo(scope.home.origin + new URL(path).pathname, scope.home);
      if (link) this.#frontier.addListed(link);
      else if (guess) this.#frontier.addLink([guess[0], "", { isLoose: true }], 0);
    }
  }

  #limitReached(): string | undefined {
    if (this.#counts.pages >= this.#maxPages) return `it reached its limit of ${formatNumber(this.#maxPages)} pages`;
    if (this.guest.bytesRead > MAX_GIGABYTES * 2 ** 30) return `it read ${MAX_GIGABYTES} GB`;
    return Date.now() > this.#deadline ? `it ran for ${MAX_HOURS} hours` : undefined;
  }

  async #walk(): Promise<void> {
    const running = this.#running;
    let problem: { error: unknown } | undefined;
    for (let wasLinked = true; !problem;) {
      this.options.signal?.throwIfAborted();
      const limit = this.#limitReached();
      const hasRoom = !limit && running.size < Math.min(REQUESTS_AT_ONCE, this.#maxPages - this.#counts.pages);
      const linked: Stop | undefined = hasRoom ? this.#frontier.take(false) : undefined;
      const stop: Stop | undefined =
        linked ?? (hasRoom ? this.#frontier.take(running.size === 0 || !wasLinked) : undefined);
      if (stop) {
        wasLinked = linked !== undefined;
        const task: Promise<void> = this.#visit(stop)
          .catch((error: unknown) => void (problem ??= { error }))
          .finally(() => running.delete(task));
        running.add(task);
      } else if (running.size > 0) await Promise.race(running);
      else return void (this.#frontier.waiting > 0 && (this.#end.cutShort = limit));
    }
    throw problem.error;
  }

  async #visit(stop: Stop): Promise<void> {
    const { recall, known, onVisit } = this.options;
    const counts = this.#counts;
    const earlier = await recall?.(stop.path);
    let visit = earlier?.isCurrent ? earlier.visit : await this.visitor.visit(stop.path, stop.origin, earlier?.visit);
    const isNews = visit !== earlier?.visit;

    counts.failuresInARow = visit.outcome === "failed" || visit.outcome === "login" ? counts.failuresInARow + 1 : 0;
    if (counts.failuresInARow % FAILURES_BEFORE_CHECK === FAILURES_BEFORE_CHECK - 1) await this.#checkStartPage();
    const isKnown = known?.has(stop.path);
    if (isNews && !stop.isSecondTry && (visit.outcome === "failed" || (visit.outcome === "missing" && isKnown)))
      return this.#frontier.tryAgain(stop);
    if (visit.outcome === "missing" && ((stop.isLoose && !isKnown) || this.visitor.scope.isLaterPart(stop.path)))
      visit = { ...visit, outcome: "query" };

    if (visit.outcome === "page") counts.pages++;
    else if (visit.outcome === "missing") counts.missing++;
    else addCount(this.#end.skipped, visit.outcome);
    if (visit.isShell && stop.path === this.start) this.#end.warnings.unshift(BROWSER_ONLY);
    if (!this.#isOneCopyTooMany(visit)) for (const link of visit.links) this.#frontier.addLink(link, stop.depth + 1);
    await onVisit(visit, isNews, { pages: counts.pages, missing: counts.missing, waiting: this.#frontier.waiting });
  }

  #isOneCopyTooMany({ draft }: Visit): boolean {
    if (!draft) return false;
    const words = draft.canonical ?? fingerprintOf(JSON.stringify([draft.title, draft.headings, draft.blocks]));
    increment(this.#copies, words);
    return (this.#copies.get(words) ?? 0) > MAX_COPIES_FOLLOWED;
  }

  async #checkStartPage(): Promise<void> {
    const url = this.visitor.scope.urlOf(this.start);
    const { status } = await this.guest.follow(url, {}, (next) => this.visitor.scope.owns(next));
    if (status !== 200)
      throw failure(url, `began to answer ${status} during the crawl, as in an outage or behind a bot wall`);
  }

  /** What was seen is believed only if the site still answers as it did at the start. */
  async #checkStillThere(): Promise<void> {
    await this.#checkStartPage();
    if ((await this.visitor.findCatchAll()) !== this.#end.catchAll)
      throw new UserError(
        "fetch_failed",
        "The site changed how it answers during the crawl, as behind a bot wall.",
        422,
      );
  }
}

/** Walks a site from its address, robots.txt and sitemaps. It throws if the site is out, or goes out meanwhile. */
export async function crawl(address: SiteAddress, options: CrawlOptions): Promise<CrawlEnd> {
  const guest = new Guest(address, options.reach, options.signal);
  try {
    const { visitor, url } = await arrive(guest, new URL(address.url), options);
    return await new Crawl(guest, visitor, visitor.scope.linkTo(url.href, url)?.[0] ?? "/", options).run();
  } catch (error) {
    if (isUserError(error) || !options.signal?.aborted) throw error;
    return { origin: new URL(address.url).origin, cutShort: "it was stopped", skipped: {}, warnings: [] };
  } finally {
    await guest.close();
  }
}
