import { catchUpIn } from "./mend-response";
import { nextClient, type NextOptions } from "./next-client";
import { visitOfNodeRequest, type NodeRequest } from "./node-request";

/** Where a serverless host offers Next.js its `waitUntil`. */
const REQUEST_CONTEXT = Symbol.for("@next/request-context");

interface PageContext {
  req: NodeRequest;
  res?: { setHeader(name: string, value: string): unknown };
  resolvedUrl: string;
  locale?: string;
  defaultLocale?: string;
}

type PageResult =
  { notFound: true } | { redirect: { destination: string; statusCode: 301 | 302 | 307 | 308; basePath: false } };

/** For the Pages Router: a `getServerSideProps` that redirects if a rule matches, and is not found if none does. */
export function createMissingProps({
  basePath = "",
  ...options
}: NextOptions): (context: PageContext) => Promise<PageResult> {
  const getClient = nextClient(options);
  return async ({ req, res, resolvedUrl, locale, defaultLocale }) => {
    const client = getClient();
    await client.ready();
    // The request's own URL is that of a data file when the visitor came by a link within the site.
    const url = basePath + (locale === defaultLocale ? "" : `/${locale}`) + resolvedUrl;
    const found = client.mend({ ...visitOfNodeRequest(req), url });
    catchUpIn(client, [(globalThis as { [REQUEST_CONTEXT]?: { get(): unknown } })[REQUEST_CONTEXT]?.get()]);
    if (!found?.location || found.status === 410) return { notFound: true };
    if (found.cacheControl) res?.setHeader("Cache-Control", found.cacheControl);
    return { redirect: { destination: found.location, statusCode: found.status, basePath: false } };
  };
}
