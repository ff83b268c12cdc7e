/** How a site hides its 404s: it answers 200 to every path, or redirects the unknown ones to one page. */
export type CatchAll = "answers" | "redirects";

export const CATCH_ALL_WARNINGS: Record<CatchAll, string> = {
  answers:
    "The site answers 200 to paths that do not exist, so such an answer teaches no page and counts as a miss. " +
    'Make it answer 404: in nginx, end try_files with "=404" in place of "/index.html". Until then, add a sitemap so that real pages are known.',
  redirects:
    "The site redirects paths that do not exist to one page, which hides its 404s, so those redirects count as misses. " +
    'Make it answer 404: remove the rule or plugin that sends them there, such as nginx\'s "error_page 404 =301 /".',
};

/** The home page, by any of its usual names. A catch-all's answer is the right one for these. */
export const isHomePath = (path: string): boolean => /^\/((index|default)\.\w+)?$/i.test(path);
