import { z } from "zod";
import { unpack } from "~/formats/files/unpack.server";
import type { Zip } from "~/formats/files/zip.server";
import { type Captured, readWarc } from "./warc.server";

const PAGE_LISTS = ["pages/pages.jsonl", "pages/extraPages.jsonl"];
const listedPage = z.object({
  url: z.string(),
  title: z.string().nullish(),
  text: z.string().nullish(),
  status: z.number().nullish(),
});

export const isWacz = ({ names }: Zip): boolean =>
  names.some((name) => PAGE_LISTS.includes(name) || /^archive\/.*\.warc/.test(name));

function listedIn(line: string): Captured[] {
  try {
    const { url, title, text, status } = listedPage.parse(JSON.parse(line));
    const draft = { title: title ?? undefined, headings: [], blocks: text?.split("\n", 200) ?? [] };
    return (status ?? 200) === 200 ? [{ path: url, draft }] : [];
  } catch {
    // The first line describes the list.
    return [];
  }
}

/** The archives have each page's HTML. The lists add the pages that only a browser could show. */
export async function readWacz(zip: Zip): Promise<Captured[]> {
  const listed = PAGE_LISTS.flatMap((name) => zip.read(name)?.toString().split("\n") ?? []).flatMap(listedIn);
  const pages = new Map(listed.map((page) => [page.path, page]));
  for (const name of zip.names.filter((name) => /^archive\/.*\.warc(\.gz)?$/.test(name))) {
    for (const page of await readWarc([unpack(zip.read(name) ?? new Uint8Array())]))
      if (page.draft?.blocks.length || !pages.has(page.path)) pages.set(page.path, page);
  }
  return [...pages.values()];
}
