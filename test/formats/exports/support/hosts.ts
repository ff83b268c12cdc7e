// Netlify's and Vercel's own code for reading a config, each behind one question: what does this request get?
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RedirectsHandler } from "@netlify/redirects";
import { getTransformedRoutes, redirectsSchema } from "@vercel/routing-utils";
import Ajv from "ajv";
import { expect } from "vitest";
import { joinUrl, splitUrl } from "~client/url-parts";
import { HOST } from "./answers";

/** A file is at every path, which a rule without `!` would yield to. */
export async function loadInNetlify(body) {
  const folder = mkdtempSync(join(tmpdir(), "pathmend-netlify-"));
  writeFileSync(join(folder, "_redirects"), body);
  const handler = new RedirectsHandler({ configRedirects: [], projectDir: folder, jwtRoleClaim: "", jwtSecret: "" });
  await handler.match(new Request(`https://${HOST}/`));
  rmSync(folder, { recursive: true });
  return async (url) => {
    const request = new Request(`https://${HOST}${url}`);
    const match = await handler.match(request);
    if (!match?.force) return null;
    const location = match.redirect ? match.target.href.replace(`https://${HOST}`, "") : null;
    return { status: match.statusCode, location };
  };
}

const isValidForVercel = new Ajv({ strict: false }).compile(redirectsSchema);

/** Vercel's code makes the routes. Its proxy is not public, so they are applied here: the first that matches wins. */
export function loadInVercel(body, settings = {}) {
  const config = { ...JSON.parse(body), ...settings };
  expect(isValidForVercel(config.redirects) || isValidForVercel.errors).toBe(true);
  const { routes, error } = getTransformedRoutes(config);
  expect(error).toBeNull();
  return (url) => {
    const { path, query } = splitUrl(url);
    for (const { src, has = [], headers, status } of routes) {
      const found = new RegExp(src).exec(path);
      const values = has.map(({ key, value }) =>
        new RegExp(`^${value}$`).exec(new URLSearchParams(query).get(key) ?? ""),
      );
      if (!found || values.includes(null)) continue;
      const named = Object.assign({}, ...values.map(({ groups }) => groups));
      const to = splitUrl(
        headers.Location.replace(/\$(\d+|[a-z]\w*)/gi, (all, name) => found[name] ?? named[name] ?? ""),
      );
      return { status, location: joinUrl({ ...to, query: [to.query, query].filter(Boolean).join("&") }) };
    }
    return null;
  };
}
