import { normalizePath } from "~client/path";
import { detach } from "~/base/remember";
import { classifyPath, scanFamily } from "~/engine/paths/classify";
import { isTooLong, splitTarget } from "~/engine/paths/request-path";
import { visitorKind } from "~/engine/paths/request-source";
import type { LogEntry } from "./entry";
import type { SeenPage } from "./findings";

/** A real site may run the one program that a scanner looks for, but not two. */
const CATCH_ALL_FAMILIES = 2;
/** How many of a page's requests are read in full in search of a visitor who is not a bot. */
const MAX_CHECKED_VISITS = 10;
/** Would be read as a template, or is another spelling of a page. */
const NOT_A_PAGE = /\/:|\*|\/\/|\/\.\.?(\/|$)/;

export interface PageCount extends SeenPage {
  isPage: boolean;
  hasVisitor: boolean;
}

/** Nothing more can be learned from this page's lines but their number and times. */
export const isSettled = (page: PageCount): boolean =>
  page.hasVisitor || !page.isPage || page.hits >= MAX_CHECKED_VISITS;

/** Adds up successful requests by page. */
export class PageCollector {
  readonly #pages = new Map<string, PageCount>();
  readonly #scansAnswered = new Map<string, Set<string>>();

  get size(): number {
    return this.#pages.size;
  }

  add(host: string, entry: LogEntry): PageCount {
    const path = normalizePath(splitTarget(entry.target)?.path ?? "/");
    const key = isTooLong(path) ? host : host + path;
    const page = this.#pages.get(key) ?? this.#start(detach(key), host);
    page.hits++;
    page.firstAt = Math.min(page.firstAt, entry.time);
    page.lastAt = Math.max(page.lastAt, entry.time);
    page.hasVisitor ||= visitorKind(entry.userAgent) !== "bot";
    return page;
  }

  /** Where scanners get a 200 too, a success proves nothing, and only pages that people or crawlers asked for count. */
  take(): SeenPage[] {
    const isCatchAll = (host: string) => (this.#scansAnswered.get(host)?.size ?? 0) >= CATCH_ALL_FAMILIES;
    const pages = [...this.#pages.values()].filter(
      (page) => page.isPage && (page.hasVisitor || !isCatchAll(page.host)),
    );
    this.#pages.clear();
    for (const host of this.#scansAnswered.keys()) if (!isCatchAll(host)) this.#scansAnswered.delete(host);
    return pages.map(({ host, path, hits, firstAt, lastAt }) => ({ host, path, hits, firstAt, lastAt }));
  }

  #start(key: string, host: string): PageCount {
    const path = key.slice(host.length);
    const isProbe = classifyPath(path) === "probe";
    const family = isProbe && scanFamily(path);
    if (family) this.#scansAnswered.set(host, (this.#scansAnswered.get(host) ?? new Set<string>()).add(family));
    const isPage = path !== "" && !isProbe && !NOT_A_PAGE.test(path);
    const page = { host, path, hits: 0, firstAt: Infinity, lastAt: -Infinity, isPage, hasVisitor: false };
    this.#pages.set(key, page);
    return page;
  }
}
