import { JSON_TEXT, type Exporter, type ExportInput } from "./exporter";
import { withinLimit } from "./host-routes";
import { jsonList } from "./json";
import { redirectsFor } from "./path-to-regexp";

const MAX_REDIRECTS = 2048;

function write({ routes, warn }: ExportInput): string {
  const rules = routes.map((route) => ({ route, entries: redirectsFor(route, "Vercel", "{/}?", warn) }));
  const redirects = withinLimit(
    rules,
    MAX_REDIRECTS,
    `Left out, as vercel.json takes ${MAX_REDIRECTS} redirects`,
    warn,
  );
  return `{"redirects":${jsonList(redirects)}}\n`;
}

export const vercel: Exporter = {
  title: "Vercel",
  fileName: "vercel.json",
  contentType: JSON_TEXT,
  install:
    '# Save it in the root of the project, and deploy.\n# If the project has a vercel.json, copy the "redirects" list into that one.',
  write,
};
