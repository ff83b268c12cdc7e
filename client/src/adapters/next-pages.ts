import type { PathmendOptions } from "../pathmend";
import { nextClient } from "./next-client";
import { visitOfNodeRequest, type NodeRequest } from "./node-request";

interface PageContext {
  req: NodeRequest;
  resolvedUrl: string;
  locale?: string;
  defaultLocale?: string;
}

type PageResult = { notFound: true } | { redirect: { destination: string; statusCode: 301 | 302 | 307 | 308 } };

/** For the Pages Router: a `getServerSideProps` that redirects if a rule matches, and is not found if none does. */
export function createMissingProps(options: PathmendOptions): (context: PageContext) => Promise<PageResult> {
  const getClient = nextClient(options);
  return async ({ req, resolvedUrl, locale, defaultLocale }) => {
    const client = getClient();
    await client.ready();
    // The request's own URL is that of a data file when the visitor came by a link within the site.
    const url = (locale === defaultLocale ? "" : `/${locale}`) + resolvedUrl;
    const found = client.mend({ ...visitOfNodeRequest(req), url });
    if (!found?.location || found.status === 410) return { notFound: true };
    return { redirect: { destination: found.location, statusCode: found.status } };
  };
}
