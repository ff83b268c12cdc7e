// Runs the `next` export through Next.js's own config loader, route matcher and destination builder.
import { IncomingMessage } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { createMatcher } from "~client/matcher";
import { normalizePath } from "~client/path";
import { joinUrl, queryPairs, splitUrl } from "~client/url-parts";
import { exampleOf } from "~/engine/rules/examples";
import { EXPORTERS, exportTable } from "~/formats/exports";
import { installPackages } from "../../support/packages";
import { acceptedRules, HOST, rulesOf } from "./support/answers";
import { KNOWN_ROWS } from "./support/known-cases";
import { randomNewRows, randomRows } from "./support/random-tables";

let nextFolder;
const fromNext = (path) => createRequire(import.meta.url)(join(nextFolder, "dist", path));

async function loadInNext(rules) {
  const { body, warnings } = exportTable("next", { format: 1, version: 1, rules }, { host: HOST });
  const config = { redirects: () => JSON.parse(body), skipTrailingSlashRedirect: true, experimental: {} };
  const { redirects } = await fromNext("lib/load-custom-routes").default(config);
  const routes = redirects.map((route) =>
    fromNext("server/lib/router-utils/filesystem").buildCustomRoute("redirect", route),
  );
  const { matchHas, prepareDestination } = fromNext("shared/lib/router/utils/prepare-destination");

  function ask(url) {
    const { path, query: search } = splitUrl(url);
    const query = Object.fromEntries(new URLSearchParams(search));
    const route = routes.find(({ match, has }) => match(path) && matchHas({ headers: {} }, query, has));
    if (!route) return null;
    const to = prepareDestination({
      destination: route.destination,
      params: route.match(path),
      query,
    }).parsedDestination;
    const pairs = Object.entries(to.query).flatMap(([key, values]) => [values].flat().map((value) => [key, value]));
    const origin = to.hostname ? `${to.protocol}//${to.hostname}` : "";
    return { status: route.statusCode, location: `${origin}${to.pathname}?${new URLSearchParams(pairs)}${to.hash}` };
  }
  return { ask, warnings };
}

/** The install snippet's own code, with the site's settings filled in. */
function withLocaleFor({ basePath = "", i18n }) {
  const [code] = /^function withLocale[^]*?^\}/m.exec(EXPORTERS.next.install);
  return new Function("basePath", "defaultLocale", "locales", `return ${code}`)(
    basePath,
    i18n?.defaultLocale,
    i18n?.locales,
  );
}

/** Asks the router of Next.js's server, which is what puts a locale into the path. No file is at any path. */
async function routerFor(rules, settings) {
  const { body } = exportTable("next", { format: 1, version: 1, rules }, { host: HOST });
  const redirects = () => JSON.parse(body).map(withLocaleFor(settings));
  const config = { basePath: "", ...settings, redirects, skipTrailingSlashRedirect: true, experimental: {} };
  const loaded = await fromNext("lib/load-custom-routes").default(config);
  const { buildCustomRoute } = fromNext("server/lib/router-utils/filesystem");
  const files = {
    buildId: "build",
    headers: [],
    redirects: loaded.redirects.map((route) => buildCustomRoute("redirect", route, config.basePath)),
    rewrites: { beforeFiles: [], afterFiles: [], fallback: [] },
    getItem: () => null,
    getMiddlewareMatchers: () => undefined,
    getDynamicRoutes: () => [],
    handleLocale: (pathname) => ({ pathname }),
  };
  const resolve = fromNext("server/lib/router-utils/resolve-routes").getResolveRoutes(files, config, () => "", {});
  return async (url) => {
    const req = Object.assign(new IncomingMessage(undefined), { url, method: "GET", headers: { host: HOST } });
    const { statusCode, parsedUrl } = await resolve({ req, res: {}, isUpgradeReq: true });
    return statusCode ? `${statusCode} ${parsedUrl.pathname}` : "404";
  };
}

/** Next.js writes the query anew, in its own order and spelling. */
function comparable(match) {
  if (!match) return null;
  const { path, query, fragment } = splitUrl(match.location);
  return `${match.status} ${joinUrl({ path: normalizePath(path), query: queryPairs(query).join("&"), fragment: normalizePath(fragment) })}`;
}

describe("Next.js", () => {
  beforeAll(async () => {
    nextFolder = join(await installPackages("examples/next"), "node_modules/next");
  }, 600_000);

  test("does what the matcher does with each rule that has no warning", async () => {
    let compared = 0;
    for (const rule of [
      ...rulesOf(KNOWN_ROWS),
      ...[...randomRows(1, 600), ...randomNewRows(1, 600)].flatMap((row) => acceptedRules([row])),
    ]) {
      const { ask, warnings } = await loadInNext([rule]);
      if (warnings.length > 0) continue;
      for (const star of ["", "y", "y/z"]) {
        const url = `${exampleOf(rule.source, (wildcard) => (wildcard === "*" ? star : "v"))}?utm=1`;
        if (url.includes("//")) continue;
        expect(comparable(ask(url)), `${rule.source} → ${rule.target} on ${url}`).toBe(
          comparable(createMatcher([rule]).match(url)),
        );
        compared++;
      }
    }
    expect(compared).toBeGreaterThan(600);
  });

  const i18n = { defaultLocale: "en", locales: ["en", "fr"] };
  test.each([{}, { basePath: "/app" }, { i18n }, { basePath: "/app", i18n }])(
    "keeps each path whole under %j",
    async (settings) => {
      const base = settings.basePath ?? "";
      const ask = await routerFor(
        rulesOf([
          [`${base}/old`, `${base}/new`],
          [`${base}/fr/vieux`, `${base}/fr/neuf`],
          [`${base}/d/*`, "/e/*"],
        ]),
        settings,
      );
      const answers = [];
      for (const path of ["/old", "/fr/vieux", "/d/x", "/fr/old", "/vieux"]) answers.push(await ask(base + path));
      expect(answers).toEqual([`301 ${base}/new`, `301 ${base}/fr/neuf`, "301 /e/x", "404", "404"]);
    },
  );

  test("loads the known rules together, and never loops on case", async () => {
    const { ask } = await loadInNext(rulesOf(KNOWN_ROWS));
    expect(
      ["/sale", "/sale/", "/t%c3%a5rta", "/?p=12", "/?p=123", "/team", "/foo/"].map((url) => comparable(ask(url))),
    ).toEqual(["301 /offers", "301 /offers", "301 /cake", "301 /twelve?p=12", null, null, null]);
  });
});
