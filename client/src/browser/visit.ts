import { askPathmend, sendBeacon, type Answer, type PublicSite } from "./public-api";

export interface MissingVisit {
  /** The path and query. */
  path: string;
  referrer: string;
}

export const reportClick = (site: PublicSite, path: string, clicked: string): void =>
  sendBeacon(site, { url: location.origin + path, clicked });

/** Where a rule leads, keeping the visitor's fragment as an HTTP redirect would. Undefined if it must not be followed. */
function destinationOf({ redirect }: Answer, { path, referrer }: MissingVisit): URL | undefined {
  if (!redirect?.location) return undefined;
  const here = location.origin + path;
  const url = new URL(redirect.location, here);
  // A visitor who comes from this very address was sent back by the site, and would go round for ever.
  if (!/^https?:$/.test(url.protocol) || referrer === here || url.href.split("#")[0] === here) return undefined;
  url.hash ||= location.hash;
  return url;
}

/** Asks what to do with a missing page and sends its one beacon: a rule hit, or else a miss. Rejects in an outage. */
export async function settleVisit(
  site: PublicSite,
  visit: MissingVisit,
  asked: Answer | Promise<Answer> = askPathmend(site, visit.path),
): Promise<{ pages: string[]; destination?: URL }> {
  let rule: string | undefined;
  let isReported = false;
  const report = (): void => {
    removeEventListener("pagehide", report);
    if (!isReported) sendBeacon(site, { url: location.origin + visit.path, referrer: visit.referrer, rule });
    isReported = true;
  };
  // The visitor may leave before Pathmend answers.
  addEventListener("pagehide", report);
  try {
    const answer = await asked;
    const destination = destinationOf(answer, visit);
    if (destination || answer.redirect?.status === 410) rule = answer.redirect?.source;
    return { pages: rule ? [] : answer.pages, destination };
  } finally {
    report();
  }
}
