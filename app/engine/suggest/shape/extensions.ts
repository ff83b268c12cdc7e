// A list, because a dot proves nothing: `/functions/path.base` has no extension.
const FAMILIES = {
  page: "html htm shtml xhtml php phtml asp aspx jsp cfm cgi ashx amp md markdown mdx rst",
  image: "png jpg jpeg gif svg webp avif ico bmp tif tiff",
  document: "pdf doc docx ppt pptx xls xlsx odt ods rtf txt epub djvu ps mht",
  data: "csv tsv json xml yaml yml rss atom sql",
  media: "mp3 mp4 m4a ogg wav webm mov avi mkv flac",
  archive: "zip tar gz tgz bz2 xz zst 7z rar jar war deb rpm gem dmg exe msi apk iso",
  code: "js mjs css map wasm woff woff2 ttf otf eot",
};

const FAMILY_OF = new Map(
  Object.entries(FAMILIES).flatMap(([family, list]) => list.split(" ").map((extension) => [extension, family])),
);

/** What kind of file an extension names. A path with none is a page. */
export const familyOf = (extension: string): string => FAMILY_OF.get(extension) ?? "page";

/** `a.tar.gz` has the stem `a` and the extension `gz`. */
export function splitExtension(leaf: string): { stem: string; extension: string } {
  let stem = leaf;
  let extension = "";
  for (let dot = stem.lastIndexOf("."); dot > 0 && FAMILY_OF.has(stem.slice(dot + 1)); dot = stem.lastIndexOf(".")) {
    extension ||= stem.slice(dot + 1);
    stem = stem.slice(0, dot);
  }
  return { stem, extension };
}
