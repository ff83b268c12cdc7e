import type { Rule } from "~client/table";
import { UserError } from "~/base/errors";
import { splitTarget } from "~/engine/paths/request-path";
import type { Page } from "~/engine/suggest/types";
import { decodeText } from "~/formats/files/decode";
import { refuseKinds } from "~/formats/files/expect-kind";
import { readNamedFile } from "~/formats/files/named-file.server";
import { unpack } from "~/formats/files/unpack.server";
import { looksLikeJsonLines, readJsonLines } from "~/formats/pages/json-lines";
import { readPageList, type PageList } from "~/formats/pages/page-list";
import { warn } from "./command";

const PROBLEMS_SHOWN = 10;

function warnOf(name: string, problems: string[]): void {
  for (const problem of problems.slice(0, PROBLEMS_SHOWN)) warn(`${name}: ${problem}`);
  if (problems.length > PROBLEMS_SHOWN) warn(`${name}: …and ${problems.length - PROBLEMS_SHOWN} more.`);
}

/** A URL without its scheme and host; anything else as it is. */
function withoutHost(address: string): string {
  const parts = /^https?:\/\//i.test(address) ? splitTarget(address) : undefined;
  return parts ? parts.path + (parts.query && `?${parts.query}`) : address;
}

async function readSitemap(name: string, xml: string): Promise<PageList> {
  const { isIndex, urls } = (await import("~/formats/pages/sitemaps/xml")).readSitemapXml(xml);
  if (isIndex)
    throw new UserError(
      "no_pages",
      `${name} only names other sitemaps, and suggest fetches nothing. Give one of them.`,
    );
  return { pages: urls.map((path) => ({ path })), problems: [] };
}

/** The pages of a file, spelled as it spells them. */
export async function readPages(name: string, encoding?: string): Promise<Page[]> {
  const bytes = unpack(await readNamedFile(name, encoding));
  refuseKinds(name, bytes, ["rules"]);
  const text = decodeText(bytes);
  const { pages, problems } = text.trimStart().startsWith("<")
    ? await readSitemap(name, text)
    : (looksLikeJsonLines(text) ? readJsonLines : readPageList)(text);
  if (pages.length === 0) throw new UserError("no_pages", `${name} lists no page.`);
  warnOf(name, problems);
  return pages.map((page) => ({ ...page, path: withoutHost(page.path) }));
}

/** The rules of a file. They only teach, so their hosts are dropped rather than checked. */
export async function readRules(name: string, encoding?: string): Promise<Rule[]> {
  const { readRuleFile } = await import("~/formats/redirects/read-rules.server");
  const file = readRuleFile(await readNamedFile(name, encoding));
  warnOf(
    name,
    file.rejected.map(({ line, reason }) => `Line ${line}: ${reason}`),
  );
  return file.rules
    .filter(({ isEnabled }) => isEnabled !== false)
    .map(({ source, target }) => ({
      source: withoutHost(source),
      target: target ? withoutHost(target) : null,
      status: target ? 301 : 410,
    }));
}
