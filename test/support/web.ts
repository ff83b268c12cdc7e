import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** A loopback server for one test. `routes` maps a path to a body or to a handler, and can be changed as it runs. */
export async function serveRoutes(routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const route = routes[request.url];
    if (typeof route === "function") route(request, response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, requests };
}

/** Posts a form as one of Pathmend's own pages would. */
export const postForm = (url: string, fields, headers = {}) =>
  fetch(url, {
    method: "POST",
    redirect: "manual",
    body: new URLSearchParams(fields),
    headers: { origin: new URL(url).origin, ...headers },
  });

export const cookieOf = (response: Response) => response.headers.get("set-cookie")?.split(";")[0];
