// Pathmend's public routes, as a browser calls them: with no token and no cookie.
import type { RuleStatus } from "../table";

const TIMEOUT_MS = 4000;
/** A page that is less likely than this to be the right one is not worth a visitor's click. */
const MIN_SHOWN_SCORE = 0.03;

export interface PublicSite {
  /** Where Pathmend runs, such as `https://pathmend.example.com`. */
  server: string;
  /** The site's name in Pathmend, which is its host. */
  site: string;
}

export interface Answer {
  /** The pages to suggest, best first. */
  pages: string[];
  redirect?: { status: RuleStatus; location: string | null; source: string } | null;
}

const routeUrl = ({ server, site }: PublicSite, route: string): string =>
  `${server.replace(/\/$/, "")}/api/sites/${encodeURIComponent(site)}/${route}`;

/** `//host`, `/\host` and `javascript:` must never become a link. */
const isSitePath = (path: string): boolean => /^\/(?![/\\\s])/.test(path);

export async function askPathmend(site: PublicSite, pathAndQuery: string): Promise<Answer> {
  const response = await fetch(routeUrl(site, `suggest?path=${encodeURIComponent(pathAndQuery)}`), {
    credentials: "omit",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`Pathmend answered ${response.status}.`);
  const { suggestions, redirect } = (await response.json()) as Pick<Answer, "redirect"> & {
    suggestions: { target: string; score: number }[];
  };
  const shown = suggestions.filter(({ target, score }) => score >= MIN_SHOWN_SCORE && isSitePath(target));
  return { pages: shown.map(({ target }) => target), redirect };
}

export interface Beacon {
  url: string;
  referrer?: string;
  /** The source of the rule that answered the visit. */
  rule?: string;
  /** The suggestion that the visitor followed. */
  clicked?: string;
}

/** Outlives the page, as `navigator.sendBeacon` does, but sends no cookie. */
export function sendBeacon(site: PublicSite, beacon: Beacon): void {
  const init: RequestInit = { method: "POST", body: JSON.stringify(beacon), credentials: "omit", keepalive: true };
  fetch(routeUrl(site, "beacon"), init).catch(() => undefined);
}
