import type { Store } from "~/base/db/db";
import { insertRows, query, queryTuples } from "~/base/db/sql";
import { type PageContent, tidyContent } from "~/engine/paths/page-content";
import { asRows, GIVEN_PATHS } from "./given-paths";

export type PageWithContent = PageContent & { path: string };

const ROWS_PER_READ = 2000;
const COLUMNS = { siteId: "INTEGER", path: "TEXT", content: "TEXT" } as const;
const REPLACE = `("siteId", "path") DO UPDATE SET "content" = excluded."content" WHERE "PageContent"."content" <> excluded."content"`;
const WITH_PAGE = `"PageContent" c LEFT JOIN "Page" p ON p."siteId" = c."siteId" AND p."path" = c."path"`;
const IS_FORMER = `NOT COALESCE(p."isLive", FALSE)`;

type Row = [path: string, title: string | null, content: string];
const pageOf = ([path, title, content]: Row): PageWithContent => ({
  path,
  ...(JSON.parse(content) as PageContent),
  ...(title && { title }),
});

/** A source that knows less than the text, such as a sitemap, takes nothing away. Gives the number of rows that changed. */
export async function saveContent(tx: Store, siteId: number, pages: PageWithContent[]): Promise<number> {
  const [full, slight] = [[], []] as [(string | number)[][], (string | number)[][]];
  for (const page of pages) {
    const content = tidyContent(page);
    if (Object.keys(content).length > 0)
      (content.text || content.headings ? full : slight).push([siteId, page.path, JSON.stringify(content)]);
  }
  return (
    (await insertRows(tx, "PageContent", COLUMNS, full, REPLACE)) +
    (await insertRows(tx, "PageContent", COLUMNS, slight, "DO NOTHING"))
  );
}

/** The live pages that have content, or the former pages, in the order of their paths. */
export async function* eachContent(
  store: Store,
  siteId: number,
  which: "live" | "former",
): AsyncIterable<PageWithContent> {
  const sql = `SELECT c."path", p."title", c."content" FROM ${WITH_PAGE} WHERE c."siteId" = $1 AND c."path" > $2
    AND ${which === "live" ? `p."isLive"` : IS_FORMER} ORDER BY c."path" LIMIT ${ROWS_PER_READ}`;
  for (let after: string | undefined = ""; after !== undefined;) {
    const rows: { path: string; title: string | null; content: string }[] = await query(store, sql, siteId, after);
    yield* rows.map(({ path, title, content }) => pageOf([path, title, content]));
    after = rows.length === ROWS_PER_READ ? rows.at(-1)?.path : undefined;
  }
}

export async function loadContent(
  store: Store,
  siteId: number,
  which: "live" | "former",
): Promise<Map<string, PageWithContent>> {
  const pages = new Map<string, PageWithContent>();
  for await (const page of eachContent(store, siteId, which)) pages.set(page.path, page);
  return pages;
}

/** What each of these paths says, or last said. */
export async function contentAt(store: Store, siteId: number, paths: string[]): Promise<Map<string, PageWithContent>> {
  const from = `${WITH_PAGE} WHERE c."siteId" = $2 AND c."path" IN ${GIVEN_PATHS}`;
  const rows = await queryTuples<Row>(
    store,
    `c."path", p."title", c."content"`,
    from,
    JSON.stringify(asRows(paths)),
    siteId,
  );
  return new Map(rows.map((row) => [row[0], pageOf(row)]));
}
