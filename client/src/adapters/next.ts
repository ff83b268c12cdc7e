import { headers } from "next/headers";
import { notFound, permanentRedirect, redirect } from "next/navigation";
import { after } from "next/server";
import type { PathmendOptions } from "../pathmend";
import { nextClient } from "./next-client";

export { DidYouMean } from "../react/next";

type Values = Record<string, string | string[] | undefined>;

export interface NextPathmend {
  /** The page for a catch-all route such as `app/[...missing]`, which Next.js tries after every other. */
  missingPage(props: { params: Promise<Values>; searchParams: Promise<Values> }): Promise<never>;
  /** Await it in place of `notFound()`: it redirects if a rule matches the path, and is `notFound()` if none does. */
  notFound(path: string, searchParams?: Values): Promise<never>;
}

function queryOf(searchParams: Values): string {
  const pairs = Object.entries(searchParams).flatMap(([key, values = []]) =>
    [values].flat().map((value) => [key, value]),
  );
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "";
}

/** For the App Router. Its pages can answer only 307, 308 and 404, so each status becomes the nearest of those. */
export function createNextPathmend(options: PathmendOptions): NextPathmend {
  const getClient = nextClient(options);

  async function redirectOrNotFound(path: string, searchParams: Values = {}): Promise<never> {
    const sent = await headers();
    const client = getClient();
    await client.ready();
    const url = path + queryOf(searchParams);
    const found = client.mend({ url, referrer: sent.get("referer"), userAgent: sent.get("user-agent") });
    after(client.catchUp);
    if (!found?.location) return notFound();
    return found.status === 301 || found.status === 308 ? permanentRedirect(found.location) : redirect(found.location);
  }

  return {
    notFound: redirectOrNotFound,
    // Parameters come in the order of their folders, and still escaped.
    missingPage: async ({ params, searchParams }) =>
      redirectOrNotFound(
        `/${Object.values(await params)
          .flat()
          .join("/")}`,
        await searchParams,
      ),
  };
}
