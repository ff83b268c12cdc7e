import type { PathmendOptions } from "../pathmend";
import { catchUpIn, visitOfRequest } from "./mend-response";
import { nextClient } from "./next-client";

/**
 * For `proxy.js`, or `middleware.js` before Next.js 16. It gives each rule its exact status, but runs before routing:
 * it cannot tell a live page from a missing one, so it applies every rule and reports no miss.
 */
export function createProxy(
  options: PathmendOptions,
): (request: Request, event?: unknown) => Promise<Response | undefined> {
  const getClient = nextClient(options);
  return async (request, event) => {
    const client = getClient();
    await client.ready();
    const visit = visitOfRequest(request);
    const found = client.find(visit);
    if (found) client.reporter?.report({ ...visit, rule: found.rule.source });
    catchUpIn(client, [event]);
    if (!found) return undefined;
    if (found.location === null) return new Response("Gone", { status: found.status });
    const headers = new Headers({ location: new URL(found.location, request.url).href });
    if (found.cacheControl) headers.set("cache-control", found.cacheControl);
    return new Response(null, { status: found.status, headers });
  };
}
