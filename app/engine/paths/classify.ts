import { PROBE_FAMILIES } from "./probes";

export type Kind = "page" | "asset" | "probe";

/** What a page loads or offers for download. Documents that people read, such as PDFs, are pages. */
const ASSET_EXTENSIONS = new Set(
  `apng avif bmp cur gif heic ico jpeg jpg png svg tif tiff webp
  cjs css js json map mjs wasm webmanifest xsl xslt swf
  eot otf ttf woff woff2
  aac avi flac flv m3u8 m4a m4v mkv mov mp3 mp4 ogg ogv opus vtt wav webm wmv
  7z apk bin bz2 deb dmg exe gem gz iso jar msi pkg rar rpm tar tgz war whl xz zip zst`.split(/\s+/),
);

const anyOf = (patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"));
const FAMILIES = PROBE_FAMILIES.map(({ name, isScan, patterns }) => ({ name, isScan, pattern: anyOf(patterns) }));

const comparable = (path: string): string =>
  path
    .replace(/\?.*/s, "")
    .replace(/^\/\/+/, "/")
    .toLowerCase();

function familyOf(path: string) {
  const text = comparable(path);
  return FAMILIES.find(({ pattern }) => pattern.test(text));
}

/** Takes a normalised path. Gives words for an editor, such as "WordPress scans". */
export const probeFamily = (path: string): string | undefined => familyOf(path)?.name;

/** The family of a probe that only a scanner sends. */
export function scanFamily(path: string): string | undefined {
  const family = familyOf(path);
  return family?.isScan ? family.name : undefined;
}

export function classifyPath(path: string): Kind {
  if (familyOf(path)) return "probe";
  const extension = /\.(\w{1,11})$/.exec(comparable(path))?.[1] ?? "";
  return ASSET_EXTENSIONS.has(extension) ? "asset" : "page";
}
