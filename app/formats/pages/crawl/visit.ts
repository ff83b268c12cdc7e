import type { Draft } from "../html/read-html";

/** Why an address is no page, in words that follow a count. */
export const CRAWL_SKIPS = {
  robots: "closed by robots.txt",
  login: "behind a login",
  redirect: "that redirect",
  failed: "that failed",
  not_a_page: "that are not pages",
  query: "that only filter, sort or page through a list",
  trap: "in a calendar or another endless series",
  too_deep: "too many links deep",
  catch_all: "that cannot be told from a missing page",
  limit: "past the limit",
};

export type CrawlSkip = keyof typeof CRAWL_SKIPS;

/** `origin` is set for a link to another of the site's hosts. A link is `isLoose` when part of its query was dropped. */
export type Link = [path: string, text: string, more?: { origin?: string; isLoose?: true }];

/** What asking for one address found. */
export interface Visit {
  path: string;
  outcome: "page" | "missing" | CrawlSkip;
  links: Link[];
  draft?: Draft;
  /** Where a redirect leads, if that is on the site. */
  leadsTo?: string;
  isPermanent?: boolean;
  isNoindex?: boolean;
  isShell?: boolean;
  /** The headers that make the next request conditional. */
  validators?: Record<string, string>;
}

export const bareVisit = (path: string, outcome: Visit["outcome"]): Visit => ({ path, outcome, links: [] });
