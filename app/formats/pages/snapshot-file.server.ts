import type { Reach } from "~/base/network/guarded-request.server";
import { openFile } from "~/formats/files/open-file.server";
import { isZip, markedEncoding } from "~/formats/files/signature";
import { unpack } from "~/formats/files/unpack.server";
import { Zip } from "~/formats/files/zip.server";
import { isWacz, readWacz } from "./archives/wacz.server";
import { type Captured, isWarc, onMainHost, readWarc } from "./archives/warc.server";
import { isWordPressExport, readWordPressExport } from "./archives/wordpress";
import { finishPages } from "./html/site-wide";
import { looksLikeJsonLines, readJsonLines } from "./json-lines";
import type { PageList } from "./page-list";
import { collectFromFile } from "./sitemaps/collect.server";

const HEAD_BYTES = 8192;

/** A site's pages at one time. */
export interface Snapshot extends PageList {
  /** What it was read as, in words. */
  kind: string;
  /** It has every page, so one that it lacks is gone. */
  isWhole: boolean;
}

export const archived = (captured: Captured[]): Snapshot => ({
  kind: "web archive",
  pages: finishPages(onMainHost(captured)),
  problems: [],
  isWhole: false,
});

/** Reads a file of pages of any kind, which it knows by its bytes. */
export async function readSnapshotFile(name: string, bytes: Uint8Array, reach: Reach): Promise<Snapshot> {
  const zip = isZip(bytes) && new Zip(bytes);
  if (zip && isWacz(zip)) return archived(await readWacz(zip));
  const content = unpack(bytes);
  if (isWarc(content)) return archived(await readWarc([content]));
  const encoding = markedEncoding(content);
  const head = new TextDecoder(encoding?.startsWith("utf-16") ? encoding : "utf-8").decode(
    content.subarray(0, HEAD_BYTES),
  );
  if (looksLikeJsonLines(head) || isWordPressExport(head)) {
    const { text = "", warnings } = openFile(content);
    return isWordPressExport(head)
      ? { kind: "WordPress export", pages: readWordPressExport(text), problems: [], warnings, isWhole: false }
      : { kind: "list", ...readJsonLines(text), warnings, isWhole: false };
  }
  const found = await collectFromFile(content, name, reach);
  // A sitemap takes the place of its earlier version. A plain list only adds.
  return { ...found, isWhole: found.isWhole && found.kind === "sitemap" };
}
