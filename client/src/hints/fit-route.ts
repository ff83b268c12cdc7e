const PARAMETER = /^[:[*]/;
const REST = /^\*|^:.*[*+]$|^\[+\.\.\./;
const OPTIONAL = /^\[\[|^:.*[*?]$/;

export const withLeadingSlash = (path: string): string => (path[0] === "/" ? path : `/${path}`);

/** A path alone, with one leading slash and no query or fragment. */
export const barePath = (path: string): string =>
  // A browser reads `//host` and `/\host` as another site, so they must never reach a filled-in template.
  `/${path}`.replace(/[?#][^]*/, "").replace(/[/\\\t\n\r]+/g, "/");

/**
 * Fills a route's parameters (`:id`, `[id]`, `*`, `[...rest]`) from a path, or gives nothing if the path has too few
 * segments. The two strings to compare leave the parameters out, or a long slug would make any route look near.
 */
export function fitRoute(
  path: string,
  route: string,
): [target: string, incoming: string, candidate: string] | undefined {
  const given = path.split("/");
  const target: string[] = [];
  const fixed: string[] = [];
  for (const [index, segment] of route.split("/").entries()) {
    if (PARAMETER.test(segment)) {
      const value = given.splice(index, REST.test(segment) ? given.length : 1).join("/");
      if (value) {
        given.splice(index, 0, "");
        target.push(value);
        fixed.push("");
      } else if (!OPTIONAL.test(segment)) return undefined;
    } else {
      target.push(segment);
      fixed.push(segment);
    }
  }
  return [target.join("/") || "/", given.join("/"), fixed.join("/")];
}
