// Pathmend is built for the root of a host. PATHMEND_URL may put it under a path, with the same build.
import type { RequestListener } from "node:http";
import type { ServerBuild } from "@remix-run/node";
import { basePathOf } from "~/base/base-path";
import type { Env } from "~/base/env.server";

/** Takes the path off a request that has it, so that a proxy may strip it or keep it. */
export function withoutBasePath({ PATHMEND_URL }: Env, listener: RequestListener): RequestListener {
  const base = basePathOf(PATHMEND_URL);
  if (!base) return listener;
  return (request, response) => {
    const rest = request.url?.startsWith(base) ? request.url.slice(base.length) : undefined;
    if (rest === "" || rest?.startsWith("?"))
      return void response.writeHead(308, { Location: `${base}/${rest}` }).end();
    if (rest?.startsWith("/")) request.url = rest;
    listener(request, response);
  };
}

/** The final slash keeps the link to the start inside a proxy's `location /pathmend/`. */
export const buildUnder = (base: string, build: ServerBuild): ServerBuild => ({
  ...build,
  basename: `${base}/`,
  assets: JSON.parse(JSON.stringify(build.assets).replaceAll('"/assets/', `"${base}/assets/`)) as ServerBuild["assets"],
});
