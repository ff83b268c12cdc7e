import { headers } from "next/headers";
import { notFound, permanentRedirect, redirect } from "next/navigation";
import { after } from "next/server";
import { nextClient, type NextOptions } from "./next-client";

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

/** Next.js puts the base path before every path, so a target outside it must be a full URL. */
function withoutBasePath(location: string, basePath: string, sent: Headers): string {
  if (!location.startsWith("/")) return location;
  if (location.startsWith(`${basePath}/`)) return location.slice(basePath.length);
  return `${sent.get("x-forwarded-proto") === "https" ? "https" : "http"}://${sent.get("host")}${location}`;
}

/** For the App Router. Its pages can answer only 307, 308 and 404, so each status becomes the nearest of those. */
export function createNextPathmend({ basePath = "", ...options }: NextOptions): NextPathmend {
  const getClient = nextClient(options);

  async function redirectOrNotFound(path: string, searchParams: Values = {}): Promise<never> {
    const sent = await headers();
    const client = getClient();
    await client.ready();
    const url = basePath + path + queryOf(searchParams);
    const found = client.mend({ url, referrer: sent.get("referer"), userAgent: sent.get("user-agent") });
    after(client.catchUp);
    if (!found?.location) return notFound();
    const destination = withoutBasePath(found.location, basePath, sent);
    return found.status === 301 || found.status === 308 ? permanentRedirect(destination) : redirect(destination);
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
