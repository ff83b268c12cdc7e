import { SaxesParser } from "saxes";
import { isUserError, messageOf, UserError } from "~/base/errors";

const MAX_DEPTH = 32;

export interface SitemapXml {
  isIndex: boolean;
  urls: string[];
}

const notASitemap = (why: string): UserError => new UserError("not_a_sitemap", `This is not a sitemap: ${why}`, 422);

/** Many generators leave the ampersands of a query bare. */
const escapeBareAmpersands = (xml: string): string =>
  xml.replace(/<!\[CDATA\[[^]*?(?:\]\]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-f]+);)/gi, (found) =>
    found === "&" ? "&amp;" : found,
  );

/** A damaged file is refused whole: taking half of it would drop the pages in the other half. */
export function readSitemapXml(xml: string): SitemapXml {
  const parser = new SaxesParser();
  const result: SitemapXml = { isIndex: false, urls: [] };
  const open: string[] = [];
  let text = "";

  parser.on("opentag", ({ name }) => {
    const localName = name.replace(/.*:/, "").toLowerCase();
    if (open.length === 0 && !/^(urlset|sitemapindex)$/.test(localName)) {
      throw notASitemap(`it starts with <${name}>, not <urlset> or <sitemapindex>.`);
    }
    if (open.push(localName) > MAX_DEPTH) throw notASitemap(`its tags nest more than ${MAX_DEPTH} deep.`);
    result.isIndex = open[0] === "sitemapindex";
    text = "";
  });
  for (const event of ["text", "cdata"] as const) parser.on(event, (part) => (text += part));
  parser.on("closetag", () => {
    // Deeper <loc> tags belong to images and videos.
    if (open.pop() === "loc" && open.length === 2 && text.trim()) result.urls.push(text.trim());
  });

  if (/^\s*<(!doctype html|html)/i.test(xml)) throw notASitemap("it is a web page.");
  try {
    parser.write(escapeBareAmpersands(xml.trim())).close();
  } catch (error) {
    throw isUserError(error) ? error : notASitemap(`its XML is damaged at ${messageOf(error)}`);
  }
  return result;
}
