import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";

/** A page with a menu and a footer. `links` are paths, or `[path, text]`. */
export const htmlOf = (title: string, text = `All about ${title}.`, links = [], head = "") =>
  `<!doctype html><html lang="en"><head><title>${title} | Acme</title>${head}</head><body>
  <nav><a href="/">Home</a></nav><h1>${title}</h1><p>${text}</p>
  <ul>${links.map((link) => `<li><a href="${[link].flat()[0]}">${[link].flat().at(-1)}</a>`).join("")}</ul>
  <footer>Acme Ltd</footer></body></html>`;

export const answering =
  (status: number, headers = {}, body = "") =>
  (_request, response) =>
    response.writeHead(status, headers).end(body);

/**
 * A site on loopback. `pages` maps a path to HTML or to a handler, and can be changed as it runs. `site.fallback`
 * answers the other paths, and `site.instead` every one.
 */
export async function startSite(pages) {
  const server = createServer((request, response) => {
    const path = decodeURI(request.url);
    const route = site.instead ?? pages[path] ?? pages[path.split("?")[0]] ?? site.fallback;
    response.on("finish", () =>
      site.requests.push({
        path,
        method: request.method,
        headers: request.headers,
        status: response.statusCode,
        at: Date.now(),
      }),
    );
    const page = typeof route === "function" ? route(request, response) : route;
    if (typeof page !== "string") return;
    const etag = `"${createHash("sha1").update(page).digest("hex")}"`;
    const type = /\.(txt|xml)$/.test(path) && path in pages ? "text/plain" : "text/html; charset=utf-8";
    response.writeHead(request.headers["if-none-match"] === etag ? 304 : 200, { etag, "content-type": type }).end(page);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const site = {
    url: `http://127.0.0.1:${server.address().port}`,
    pages,
    requests: [],
    fallback: answering(404),
    instead: undefined,
    asked: (path: string) => site.requests.filter((request) => request.path === path),
    close: () => void server.close().closeAllConnections(),
  };
  return site;
}
