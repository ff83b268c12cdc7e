import { selectInput } from "~/base/db/sql";

/** For `"path" IN …`, with `asRows` of the paths as $1. */
export const GIVEN_PATHS = `(${selectInput({ path: "TEXT" })})`;
export const asRows = (paths: readonly string[]): string[][] => paths.map((path) => [path]);

/** For `FROM`: the given paths that were pages of site $2 and no longer are, or that fail and never were. */
export const DEAD_PATHS = `${GIVEN_PATHS} AS t
  LEFT JOIN "Page" p ON p."siteId" = $2 AND p."path" = t."path" LEFT JOIN "Miss" m ON m."siteId" = $2 AND m."path" = t."path"
  WHERE NOT COALESCE(p."isLive", COALESCE(m."lastConfirmedAt", 0) = 0)`;
