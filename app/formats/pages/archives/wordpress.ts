import { Parser } from "htmlparser2";
import { UserError } from "~/base/errors";
import { tidyContent } from "~/engine/paths/page-content";
import { readHtml } from "../html/read-html";
import type { ListedPage } from "../page-list";

/** These have a link in the export, and no page on the site. */
const NOT_PAGES =
  /^(attachment|nav_menu_item|revision|custom_css|customize_changeset|oembed_cache|product_variation|shop_\w+|wp_\w+|acf-[\w-]+|wpcf7_\w+|elementor_library)$/;

export const isWordPressExport = (xml: string): boolean =>
  /xmlns:wp=["']https?:\/\/wordpress\.org\/export/.test(xml.slice(0, 8192));

function pageOf(item: Map<string, string>): ListedPage[] {
  const field = (name: string): string => item.get(name)?.trim() ?? "";
  if (field("wp:status") !== "publish" || NOT_PAGES.test(field("wp:post_type")) || !field("link")) return [];
  const html = field("wp:post_password")
    ? ""
    : field("content:encoded").replace(/\[\/?[a-z][\w-]*(?: [^[\]]*)?\]/g, " ");
  const { headings, blocks } = readHtml(`<main>${html}`).draft;
  // A title is HTML too, inside its CDATA.
  const title = readHtml(`<title>${field("title")}</title>`).draft.title;
  return [
    {
      path: field("link"),
      ...tidyContent({ title, headings: headings.map(([text]) => text), text: blocks.join(" ") }),
    },
  ];
}

/** The published posts and pages of a WXR file. Its XML is often not well formed, so the parser is a forgiving one. */
export function readWordPressExport(xml: string): ListedPage[] {
  const pages: ListedPage[] = [];
  const open: string[] = [];
  let item = new Map<string, string>();
  new Parser(
    {
      onopentag: (name) => void (open.push(name) && name === "item" && (item = new Map())),
      ontext(text) {
        const name = open.at(-1) ?? "";
        if (open.at(-2) === "item") item.set(name, (item.get(name) ?? "") + text);
      },
      onclosetag: () => void (open.pop() === "item" && pages.push(...pageOf(item))),
    },
    { xmlMode: true },
  ).end(xml);
  if (/<\/rss>\s*(<!--[^>]*>\s*)*$/.test(xml.slice(-2000))) return pages;
  throw new UserError("unreadable_file", "The WordPress export is cut short. Export it again.", 422);
}
