import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test as base } from "@playwright/test";
import { root } from "../../test/support/shared";

export const sitemapOf = (...paths) =>
  `<urlset>${paths.map((path) => `<url><loc>https://example.com${path}</loc></url>`).join("")}</urlset>`;

export const pageWith = (body, { head = "", lang = "en" } = {}) =>
  `<!doctype html><html lang="${lang}"><head><meta charset="utf-8"><title>Page</title>${head}</head><body>${body}</body></html>`;

async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  return { port: server.address().port, close: () => server.close().closeAllConnections() };
}

const script = () => readFileSync(join(root, "client/dist/pathmend.js"));

export const test = base.extend({
  /** A static host: `files` by path, and `notFound` for the rest. Every test on it also fails on an uncaught error. */
  async site({ page }, use) {
    const site = { files: { "/pathmend.js": script() }, notFound: "", headers: {}, redirects: {}, requests: [] };
    const { port, close } = await listen((request, response) => {
      const [path] = request.url.split("?");
      site.requests.push(path);
      if (site.redirects[path]) return response.writeHead(302, { location: site.redirects[path] }).end();
      const type = path.endsWith(".js") ? "text/javascript" : "text/html";
      response.writeHead(path in site.files ? 200 : 404, { "content-type": type, ...site.headers });
      response.end(site.files[path] ?? site.notFound);
    });
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await use(Object.assign(site, { url: `http://localhost:${port}` }));
    close();
    base.expect(errors).toEqual([]);
  },

  /** Pathmend's public routes with scripted answers, for what a healthy Pathmend would never say. */
  // eslint-disable-next-line no-empty-pattern
  async standIn({}, use) {
    const standIn = { answers: {}, fault: undefined, beacons: [], cookies: [] };
    const { port, close } = await listen(async (request, response) => {
      const { pathname, searchParams } = new URL(request.url, "http://localhost");
      response.setHeader("access-control-allow-origin", "*");
      if (pathname === "/pathmend.js") return response.end(script());
      if (request.headers.cookie) standIn.cookies.push(request.headers.cookie);
      if (request.method === "POST") {
        standIn.beacons.push(JSON.parse(await text(request)));
        return response.writeHead(204).end();
      }
      if (standIn.fault) return standIn.fault(response);
      const { pages = [], redirect = null } = standIn.answers[searchParams.get("path")] ?? {};
      response.end(JSON.stringify({ suggestions: pages.map((target) => ({ target, score: 0.5 })), redirect }));
    });
    await use(Object.assign(standIn, { url: `http://localhost:${port}` }));
    close();
  },
});
