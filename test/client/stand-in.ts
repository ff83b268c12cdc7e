import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export async function listen(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

export const tableOf = (version, ...rules) => ({
  format: 1,
  version,
  rules: rules.map(([source, target, status = 301]) => ({ source, target, status })),
});

/** Pathmend's two routes for middleware, on a real socket, with a `fault` that answers in their place. */
export async function standIn(table = tableOf(0)) {
  const state = { table, fault: undefined, polls: [], posts: [], events: [], errors: [] };
  const server = await listen(async (request, response) => {
    const body = await text(request);
    if (request.method === "POST") state.posts.push({ headers: request.headers, body, ...JSON.parse(body) });
    else state.polls.push(request.headers);
    if (state.fault) return state.fault(response);
    if (request.method === "POST") {
      state.events.push(...JSON.parse(body).events);
      return response.end("{}");
    }
    const etag = `"v${state.table.version}"`;
    response.writeHead(request.headers["if-none-match"] === etag ? 304 : 200, { etag });
    response.end(JSON.stringify(state.table));
  });
  const options = {
    server,
    site: "example.com",
    token: "secret",
    onError: (error) => state.errors.push(error.message),
  };
  return Object.assign(state, { options });
}

export function closing(client) {
  onTestFinished(async () => void (await client.close()));
  return client;
}
