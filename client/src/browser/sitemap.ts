import { editShare } from "../hints/edit-distance";
import { readablePath } from "./readable-path";

const MAX_CHILD_SITEMAPS = 10;
const MAX_SHARE = 0.5;
/** Pages this close behind the nearest are listed with it, so that a tie is the visitor's to settle. */
const TIE_MARGIN = 0.1;
/** The same name in another folder, or a link that was cut short, counts as this far. */
const MOVED_SHARE = 0.15;
const CUT_SHORT_SHARE = 0.3;
const PAGES_BETWEEN_PAUSES = 500;
const ASSET = /\.(?:js|css|map|png|jpe?g|gif|svg|webp|avif|ico|woff2?)$/i;

/** Only paths are kept: a preview's sitemap names the live host, and no link may lead off the site. */
async function readSitemap(url: string, isChild?: boolean): Promise<string[]> {
  const response = await fetch(url);
  const text = response.ok ? await response.text() : "";
  // Not DOMParser, which a page's Trusted Types policy may forbid.
  const found = text.matchAll(/(?:<loc>\s*(?:<!\[CDATA\[\s*)?|^)(?:https?:\/\/[^/<\s]+)?(\/[^<\n]*?)\s*(?:]]>|<|$)/gm);
  const paths = [...found].map(([, path]) => path!.replace(/&amp;/g, "&").replace(/[/\\\s]+/, "/"));
  if (isChild || !text.includes("<sitemapindex")) return /<html/i.test(text) ? [] : paths;
  const children = paths.slice(0, MAX_CHILD_SITEMAPS).map((path) => readSitemap(path, true).catch(() => []));
  return (await Promise.all(children)).flat();
}

const comparable = (path: string): string =>
  readablePath(path)
    .toLowerCase()
    .replace(/(?:\/index)?\.html?$|\/$/, "");
const nameOf = (path: string): string => path.slice(path.lastIndexOf("/"));

/** The pages of the site's own sitemap that are nearest to a path, nearest first. */
export async function nearestInSitemap(sitemapUrl: string, path: string): Promise<string[]> {
  if (ASSET.test(path)) return [];
  const wanted = comparable(path);
  const near: [share: number, page: string][] = [];
  let compared = 0;
  for (const page of new Set(await readSitemap(sitemapUrl))) {
    const candidate = comparable(page);
    const whole = editShare(wanted, candidate);
    const name = editShare(nameOf(wanted), nameOf(candidate));
    // A long shared folder makes any two pages look alike, so the names count as much as the whole.
    const share = Math.min((whole + name) / 2, name + MOVED_SHARE, candidate.startsWith(wanted) ? CUT_SHORT_SHARE : 1);
    if (share <= MAX_SHARE && page !== path) near.push([share + whole * TIE_MARGIN, page]);
    // A large sitemap must not freeze the page.
    if (++compared % PAGES_BETWEEN_PAUSES === 0) await new Promise((resume) => setTimeout(resume));
  }
  near.sort((a, b) => a[0] - b[0]);
  return near.filter(([share]) => share <= near[0]![0] + TIE_MARGIN).map(([, page]) => page);
}
