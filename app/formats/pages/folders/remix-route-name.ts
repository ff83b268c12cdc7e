/** A dot parts segments, except inside the square brackets that escape it. */
const SEGMENT = /(?:\[[^\]]*\]|[^.[])+/g;

/** The ways that one segment can appear in a path: an optional one has two. */
function spellings(segment: string): string[] {
  if (segment.startsWith("_")) return [""];
  const name = segment.replace(/_$/, "");
  const optional = /^\((.+)\)$/.exec(name)?.[1];
  if (optional) return ["", ...spellings(optional)];
  if (name === "$") return ["/*"];
  return [`/${name.replace(/^\$/, ":").replace(/\[([^\]]*)\]/g, "$1")}`];
}

/** The paths of a Remix route, from its file name without the extension: `blog.$slug` is `/blog/:slug`. */
export function remixPaths(routeName: string): string[] {
  const segments = routeName.match(SEGMENT) ?? [];
  const last = segments.at(-1) ?? "";
  const isLayoutOnly = last.startsWith("_") && last !== "_index";
  if (isLayoutOnly) return [];
  return segments
    .map(spellings)
    .reduce((paths, endings) => paths.flatMap((path) => endings.map((ending) => path + ending)), [""])
    .filter((path) => path !== "/*")
    .map((path) => path || "/");
}
