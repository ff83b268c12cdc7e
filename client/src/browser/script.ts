// The not-found script, served as /pathmend.js. Its options are the data attributes of its own tag.
import { headingIn } from "./headings";
import type { PublicSite } from "./public-api";
import { readablePath } from "./readable-path";
import { nearestInSitemap } from "./sitemap";
import { reportClick, settleVisit } from "./visit";

const DEFAULT_MAX_LINKS = 5;

function append<Tag extends keyof HTMLElementTagNameMap>(parent: Element, tag: Tag, part: string, text = "") {
  const element = document.createElement(tag);
  element.className = `pathmend${part}`;
  element.textContent = text;
  return parent.appendChild(element);
}

/** Screen readers announce a change only in a live region that was there before it. */
function addLiveRegion(script: HTMLScriptElement): HTMLElement {
  const chosen = document.querySelector(script.dataset.target ?? "#pathmend");
  const region = append(chosen ?? document.querySelector("main") ?? document.body, "div", "");
  region.setAttribute("aria-live", "polite");
  // A tag in the head, or left at the end of the body, says nothing of where the links belong.
  if (!chosen && (script.closest("main") ?? (script.closest("body") && !document.querySelector("main"))))
    script.before(region);
  return region;
}

function showLinks(region: HTMLElement, options: DOMStringMap, pages: string[], onClick: (page: string) => void): void {
  const tag = options.lang === "visitor" ? "" : (options.lang ?? document.documentElement.lang);
  const [text, language] = options.heading ? [options.heading] : headingIn(tag || navigator.language);
  const nav = append(region, "nav", "__nav");
  nav.setAttribute("aria-label", text);
  if (language) nav.lang = language;
  append(nav, "h2", "__title", text);
  const list = append(nav, "ul", "__list");
  for (const page of pages.slice(0, Number(options.max) || DEFAULT_MAX_LINKS)) {
    const link = append(append(list, "li", "__item"), "a", "__link", readablePath(page));
    link.href = location.origin + page;
    // The middle button opens a link too; the right one only opens a menu.
    link.onclick = link.onauxclick = (event) => void (event.button < 2 && onClick(page));
  }
}

async function run(script: HTMLScriptElement): Promise<void> {
  if (document.readyState === "loading") await new Promise((go) => addEventListener("DOMContentLoaded", go));
  // A layout and a page may both carry the tag.
  if (document.querySelector(".pathmend[aria-live]")) return;
  const options = script.dataset;
  const server = options.server ?? script.src.replace(/\/[^/?]*(\?.*)?$/, "");
  const site: PublicSite | undefined = options.site ? { server, site: options.site } : undefined;
  const path = location.pathname + location.search;
  const asked = site && settleVisit(site, { path, referrer: document.referrer }).catch(() => undefined);
  const region = addLiveRegion(script);

  const settled = await asked;
  if (settled?.destination) return location.replace(settled.destination);
  const pages = settled?.pages ?? (await nearestInSitemap(options.sitemap ?? "/sitemap.xml", location.pathname));
  if (pages.length > 0) showLinks(region, options, pages, (page) => site && reportClick(site, path, page));
}

run(document.currentScript as HTMLScriptElement).catch((error: unknown) => console.warn("pathmend:", error));
