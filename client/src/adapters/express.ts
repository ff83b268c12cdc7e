import type { Match } from "../matcher";
import { createPathmend, type Pathmend, type PathmendOptions } from "../pathmend";
import { visitOfNodeRequest, type NodeRequest } from "./node-request";
import { PAGE_HEADERS, ROUTER_DATA_HEADERS } from "./not-found-response";

/** The part of Node's response that is used here, so that the types need no other package. */
interface NodeResponse {
  statusCode: number;
  statusMessage: string;
  readonly headersSent: boolean;
  hasHeader(name: string): boolean;
  setHeader(name: string, value: string): unknown;
  removeHeader(name: string): void;
  writeHead(...args: unknown[]): unknown;
  write(...args: unknown[]): boolean;
  end(...args: unknown[]): unknown;
}

export interface PathmendMiddleware extends Pathmend {
  (request: NodeRequest, response: NodeResponse, next: () => void): void;
}

const isCallback = (value: unknown): value is () => void => typeof value === "function";

/** The headers among the arguments of `writeHead`: an object, or a list of names and values. */
function headersAmong(args: unknown[]): [string, string][] {
  const given: unknown = args.find((arg) => typeof arg === "object" && arg !== null) ?? {};
  if (!Array.isArray(given)) return Object.entries(given as Record<string, string>);
  const flat = (Array.isArray(given[0]) ? given.flat() : given) as string[];
  return flat.flatMap((name, index) => (index % 2 ? [] : [[name, flat[index + 1] ?? ""]]));
}

function applyRule(response: NodeResponse, { status, location, cacheControl }: Match): void {
  response.statusCode = status;
  response.statusMessage = "";
  // A page that is gone keeps the site's own not-found page as its body.
  if (location === null) return;
  for (const name of PAGE_HEADERS) response.removeHeader(name);
  response.setHeader("Location", location);
  if (cacheControl) response.setHeader("Cache-Control", cacheControl);
  response.setHeader("Content-Length", "0");
}

/** Asks `mend` just before a 404 would leave, whichever route or handler made it. */
function interceptNotFound(response: NodeResponse, mend: () => Match | null): void {
  const { writeHead, write, end } = response;
  let found: Match | null | undefined;

  function decide(status: unknown, headers: [string, string][] = []): void {
    if (found !== undefined) return;
    found = null;
    if (status !== 404 || response.headersSent || ROUTER_DATA_HEADERS.some((name) => response.hasHeader(name))) return;
    found = mend();
    if (!found) return;
    for (const [name, value] of headers) response.setHeader(name, value);
    applyRule(response, found);
  }

  response.writeHead = (...args) => {
    if (args[0] === 404) decide(404, headersAmong(args));
    return writeHead.apply(response, found ? [found.status] : args);
  };
  response.write = (...args) => {
    decide(response.statusCode);
    if (!found?.location) return write.apply(response, args);
    args.filter(isCallback).forEach((callback) => queueMicrotask(callback));
    return true;
  };
  response.end = (...args) => {
    decide(response.statusCode);
    return end.apply(response, found?.location ? args.filter(isCallback) : args);
  };
}

/** Middleware for Express and Connect. Put it before the routes: it acts only when they answer 404. */
export function pathmend(options: PathmendOptions): PathmendMiddleware {
  const client = createPathmend({ name: "express", ...options });
  const middleware = (request: NodeRequest, response: NodeResponse, next: () => void): void => {
    const { url, originalUrl = url, method, headers } = request;
    interceptNotFound(response, () => client.mend(visitOfNodeRequest({ originalUrl, method, headers })));
    void client.resolver.refreshIfDue();
    next();
  };
  return Object.assign(middleware, client);
}
