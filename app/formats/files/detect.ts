import { Gunzip } from "fflate";
import { markedEncoding } from "./decode";
import { isGzip, isZip } from "./signature";

/** A "list" holds one path or URL a line. It may be of live pages or of missing ones: only the user knows. */
export type FileKind = "log" | "report" | "rules" | "sitemap" | "list";

export const HEAD_BYTES = 16_384;

const ADDRESS = String.raw`"?(?:\/|https?:\/\/)`;
const RULE_LINE = new RegExp(
  String.raw`^(?:Redirect(?:Match|Permanent|Temp)?|Rewrite(?:Rule|Engine|Cond)|rewrite|location|return|map)\s|` +
    String.raw`^${ADDRESS}\S*?"?(?:\s*[,;|]\s*|\s+)(?:${ADDRESS}|[,;]?410\b)`,
  "i",
);
const LIST_LINE = new RegExp(String.raw`^${ADDRESS}[^"\t]*"?[,;\t]*$`, "i");
const SOURCE_NAME = /^(source|from|old|origin|redirect ?from)/;
const TARGET_NAME = /^(target|to\b|new|destination|redirect)/;

function textOf(head: Uint8Array): string {
  let bytes = head.subarray(0, HEAD_BYTES);
  if (isGzip(bytes)) {
    let unpacked: Uint8Array | undefined;
    try {
      new Gunzip((chunk) => (unpacked ??= chunk)).push(bytes);
    } catch {
      // The reader of the whole file names the damage.
    }
    bytes = unpacked?.subarray(0, HEAD_BYTES) ?? new Uint8Array();
  }
  const encoding = markedEncoding(bytes);
  return new TextDecoder(encoding?.startsWith("utf-16") ? encoding : "utf-8").decode(bytes).trimStart();
}

function kindByHeader(line: string): FileKind | undefined {
  const names = line.split(/[,;\t|]/).map((cell) =>
    cell
      .toLowerCase()
      .replace(/[\s_"-]+/g, " ")
      .trim(),
  );
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  const isCrawl = has(/^(anchor|alt text|link position|last crawled)$/) || (has(/^address$/) && has(/^status code$/));
  if (isCrawl || (has(/^(source|url)$/) && has(/^(referr?er|user ?agent)$/))) return "report";
  return names.length > 1 && has(SOURCE_NAME) && has(TARGET_NAME) ? "rules" : undefined;
}

/** What a file is, from its first bytes. The reader of that kind has the last word. */
export function detectFile(head: Uint8Array): FileKind {
  if (isZip(head)) return "report";
  const text = textOf(head);
  if (/^(<[^]*)?<(\w+:)?(urlset|sitemapindex)\b/i.test(text)) return "sitemap";
  if (/^[{[]\s*["{]/.test(text)) return /"(redirects|rules)"\s*:\s*\[|"destination"\s*:/.test(text) ? "rules" : "log";

  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith("#"));
  const byHeader = lines.slice(0, 10).map(kindByHeader).find(Boolean);
  if (byHeader) return byHeader;
  const count = (pattern: RegExp): number => lines.filter((line) => pattern.test(line.slice(0, 4096))).length;
  const [rules, listed] = [count(RULE_LINE), count(LIST_LINE)];
  if (rules > 0 && rules * 2 >= listed) return "rules";
  return listed > 0 && listed * 3 >= lines.length ? "list" : "log";
}
