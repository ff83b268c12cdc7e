import { createPathmend, type Pathmend, type PathmendOptions } from "../pathmend";
import type { Visit } from "../reporter";
import { isEdge } from "../task";
import { PAGE_HEADERS, pathAndQueryOf, ROUTER_DATA_HEADERS } from "./not-found-response";

/** Options, or a function that gives them on the first request, for hosts that pass secrets with each request. */
export type LazyOptions<Args extends unknown[]> = PathmendOptions | ((...args: Args) => PathmendOptions);

export type Controls = Pick<Pathmend, "catchUp" | "close">;

export function lazyClient<Args extends unknown[]>(name: string, options: LazyOptions<Args>) {
  const create = (given: PathmendOptions): Pathmend => createPathmend({ name, ...given });
  let client = typeof options === "function" ? undefined : create(options);
  return {
    get: (...args: Args): Pathmend => (client ??= create(typeof options === "function" ? options(...args) : options)),
    catchUp: async (): Promise<unknown> => client?.catchUp(),
    close: async (): Promise<void> => client?.close(),
  };
}

export const visitOfRequest = ({ url, method, headers }: Request): Visit => ({
  url: pathAndQueryOf(url),
  method,
  referrer: headers.get("referer"),
  userAgent: headers.get("user-agent"),
});

/** The response that a rule puts in place of a 404, or the same response. */
export async function mendResponse(client: Pathmend, request: Request, response: Response): Promise<Response> {
  if (response.status !== 404 || ROUTER_DATA_HEADERS.some((name) => response.headers.has(name))) return response;
  await client.ready();
  const found = client.mend(visitOfRequest(request));
  if (!found) return response;
  const headers = new Headers(response.headers);
  // A page that is gone keeps the site's own not-found page as its body.
  if (found.location === null) return new Response(response.body, { status: found.status, headers });
  // Read to its end: cancelling makes a renderer that is still streaming log an error.
  response.body?.pipeTo(new WritableStream()).catch(() => undefined);
  for (const name of PAGE_HEADERS) headers.delete(name);
  headers.set("location", found.location);
  if (found.cacheControl) headers.set("cache-control", found.cacheControl);
  return new Response(null, { status: found.status, headers });
}

/** Keeps a serverless host awake for the background work, if one of these is its context. */
export function catchUpIn(client: Pathmend, contexts: unknown[]): void {
  type Context = { waitUntil?: (work: Promise<unknown>) => void } | null | undefined;
  const context = (contexts as Context[]).find((value) => typeof value?.waitUntil === "function");
  if (context) context.waitUntil?.(client.catchUp());
  else if (isEdge) void client.catchUp();
  else void client.resolver.refreshIfDue();
}
