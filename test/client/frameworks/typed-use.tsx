// Never run: adapters.test.ts compiles it against each framework's own types.
import { createServer } from "node:http";
import type { EntryContext } from "@remix-run/node";
import express from "express";
import { Hono, type Context } from "hono";
import { pathmend } from "pathmend-client/express";
import { withPathmend } from "pathmend-client/fetch";
import { pathmend as honoPathmend } from "pathmend-client/hono";
import { DidYouMean } from "pathmend-client/react-router";
import { collectRoutes, RouteData } from "pathmend-client/route-hints";

const options = { server: "http://localhost", site: "localhost" };
type Env = { TOKEN: string };

express().use(pathmend(options));
createServer((request, response) => pathmend(options)(request, response, () => response.end()));

new Hono().use(honoPathmend(options));
new Hono<{ Bindings: Env }>().use(
  honoPathmend((c: Context<{ Bindings: Env }>) => ({ ...options, token: c.env.TOKEN })),
);

declare function handleRequest(
  request: Request,
  status: number,
  headers: Headers,
  context: EntryContext,
): Promise<unknown>;
export const remix: typeof handleRequest = withPathmend(handleRequest, options);

declare function handler(request: Request, env: Env): Response;
export const worker = { fetch: withPathmend(handler, (request, env) => ({ ...options, token: env.TOKEN })) };

export const page = (
  <RouteData invalidPath="/a" routes={collectRoutes("app")}>
    {({ hasNoSuggestions }) => hasNoSuggestions && <DidYouMean {...options} reloadDocument />}
  </RouteData>
);
