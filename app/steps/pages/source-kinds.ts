export const SITEMAP_URL = "sitemap URL";

/** A site has one crawl, whichever address it starts from. */
export const CRAWL_SOURCE = { kind: "crawl", location: "the site itself" };
