// Read by hand: the format is a few lines, and an archive's bodies must be cut off at a limit as they unpack.
import { brotliDecompressSync, constants, unzipSync } from "node:zlib";
import { UserError } from "~/base/errors";
import { withoutWww } from "~/engine/paths/hosts";
import { isDocument, MAX_PAGE_BYTES } from "../crawl/visitor.server";
import { decodeHtml } from "../html/decode-html";
import { type Draft, isHtmlType, readHtml } from "../html/read-html";

const BLANK_LINE = "\r\n\r\n";
const MAX_HEADER_BYTES = 64 * 1024;

export interface Captured {
  /** A full URL. */
  path: string;
  draft?: Draft;
}

export const isWarc = (head: Uint8Array): boolean =>
  /^WARC\/\d/.test(Buffer.from(head.subarray(0, 6)).toString("latin1"));

const damaged = (why: string): UserError => new UserError("unreadable_file", `The WARC file is damaged: ${why}.`, 422);

function fieldsOf(head: string): (name: string) => string {
  const fields = new Map(
    [...head.matchAll(/^([\w-]+):[ \t]*(.*)$/gm)].map(([, name = "", value = ""]) => [
      name.toLowerCase(),
      value.trim(),
    ]),
  );
  return (name) => fields.get(name) ?? "";
}

/** Each record's fields and the start of its block. */
async function* recordsOf(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
  let pending: Buffer = Buffer.alloc(0);
  let open: { field: (name: string) => string; left: number; kept: number; parts: Buffer[] } | undefined;
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      if (!open) {
        const start = pending.findIndex((byte) => byte !== 13 && byte !== 10);
        pending = pending.subarray(start < 0 ? pending.length : start);
        const end = pending.indexOf(BLANK_LINE);
        if (end < 0 && pending.length > MAX_HEADER_BYTES) throw damaged("a record's header has no end");
        if (end < 0) break;
        const field = fieldsOf(pending.toString("utf8", 0, end));
        if (!isWarc(pending) || !/^\d+$/.test(field("content-length"))) throw damaged("a record does not start as one");
        open = { field, left: Number(field("content-length")), kept: 0, parts: [] };
        pending = pending.subarray(end + BLANK_LINE.length);
      }
      const part = pending.subarray(0, open.left);
      pending = pending.subarray(part.length);
      open.left -= part.length;
      if ((open.kept += part.length) - part.length < MAX_PAGE_BYTES) open.parts.push(part);
      if (open.left > 0) break;
      yield { field: open.field, block: Buffer.concat(open.parts) };
      open = undefined;
    }
  }
  if (open || pending.length > 0) throw damaged("it is cut short");
}

/** wget keeps a body as it was sent. Other tools join the chunks and leave the header. */
function joinChunks(body: Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let at = 0; at < body.length;) {
    const line = /^([\da-f]{1,8})[^\r\n]{0,80}\r\n/i.exec(body.toString("latin1", at, at + 100));
    if (!line) return at === 0 ? body : Buffer.concat(parts);
    const [start, size] = [at + line[0].length, Number.parseInt(line[1] ?? "0", 16)];
    if (size === 0) break;
    parts.push(body.subarray(start, start + size));
    at = start + size + 2;
  }
  return Buffer.concat(parts);
}

function unpackBody(body: Buffer, encoding: string): Buffer | undefined {
  const maxOutputLength = MAX_PAGE_BYTES * 2;
  try {
    if (encoding === "br") return brotliDecompressSync(body, { maxOutputLength });
    return /gzip|deflate/.test(encoding)
      ? unzipSync(body, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH })
      : body;
  } catch {
    // A browser-based crawler stores what it had already unpacked.
    return /^\s*</.test(body.toString("latin1", 0, 200)) ? body : undefined;
  }
}

function pageIn(url: string, response: Buffer): Captured | undefined {
  const end = response.indexOf(BLANK_LINE);
  const head = response.toString("latin1", 0, Math.max(end, 0));
  if (!/^HTTP\/[\d.]+ 200\b/.test(head) || !URL.canParse(url)) return undefined;
  const header = fieldsOf(head);
  const type = header("content-type");
  if (!isHtmlType(type)) return isDocument(new URL(url).pathname, type) ? { path: url } : undefined;
  const sent = response.subarray(end + BLANK_LINE.length);
  const body = unpackBody(
    /chunked/i.test(header("transfer-encoding")) ? joinChunks(sent) : sent,
    header("content-encoding"),
  );
  const page = body && readHtml(decodeHtml(body, type));
  if (page?.forwardsTo) return undefined;
  return { path: url, draft: page && structuredClone({ ...page.draft, canonical: undefined }) };
}

/** The pages that answered 200, each as it was last captured. */
export async function readWarc(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Captured[]> {
  const pages = new Map<string, Captured>();
  for await (const { field, block } of recordsOf(chunks)) {
    // wget puts the address in angle brackets.
    const page = field("warc-type") === "response" && pageIn(field("warc-target-uri").replace(/^<|>$/g, ""), block);
    if (page) pages.set(page.path, page);
  }
  return [...pages.values()];
}

/** An archive also holds what its pages embed from other sites. */
export function onMainHost<Page extends { path: string }>(pages: Page[]): Page[] {
  const byHost = new Map<string, Page[]>();
  for (const page of pages) {
    const host = withoutWww(URL.canParse(page.path) ? new URL(page.path).host : "");
    if (!byHost.get(host)?.push(page)) byHost.set(host, [page]);
  }
  return [...byHost.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}
