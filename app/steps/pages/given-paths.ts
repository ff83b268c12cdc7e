import { selectInput } from "~/base/db/sql";

/** For `"path" IN …`, with `asRows` of the paths as $1. */
export const GIVEN_PATHS = `(${selectInput({ path: "TEXT" })})`;
export const asRows = (paths: readonly string[]): string[][] => paths.map((path) => [path]);
