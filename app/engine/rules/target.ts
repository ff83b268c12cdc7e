import { parseTarget } from "~client/route";
import { joinUrl, splitUrl } from "~client/url-parts";
import { UserError } from "~/base/errors";
import { checkText, isAmong, parseFullUrl, quoted } from "./url";

export interface SiteHosts {
  hosts: string[];
  /** Other hosts that a rule may send visitors to. */
  targetHosts: string[];
}

const invalid = (target: string, problem: string) =>
  new UserError("invalid_target", `The target ${quoted(target)} ${problem}`);

/** A URL on the site becomes a path, so that the rule also works on a staging copy. */
function placeOf(text: string, { hosts, targetHosts }: SiteHosts): { origin: string; rest: string } {
  if (text.startsWith("/")) return { origin: "", rest: text };
  const url = parseFullUrl(text);
  if (!url) throw invalid(text, `must be a path that starts with "/", or an http or https URL.`);
  if (isAmong(hosts, url.host)) return url.port ? url : { origin: "", rest: url.rest };
  if (isAmong(targetHosts, url.host)) return url;
  throw new UserError(
    "host_not_allowed",
    `The target ${quoted(text)} is on ${url.host}. Add that host to the site's allowed target hosts first.`,
  );
}

function checkWildcards(text: string, rest: string, wildcards: string[]): void {
  const { path } = splitUrl(rest);
  const used = parseTarget(rest, wildcards).wildcards;
  const unknown = path.match(/\*|(?<=\/):[A-Za-z_]\w*/g)?.find((wildcard) => !wildcards.includes(wildcard));
  if (unknown) {
    const escape = unknown === "*" ? "%2A for a real star" : "%3A for a real colon";
    throw invalid(text, `uses ${unknown}, which the source does not have. Write ${escape}.`);
  }
  if (used.indexOf("*") !== used.lastIndexOf("*")) throw invalid(text, `may use "*" once.`);
}

/** Gives a target as it is stored, or throws. `wildcards` are those of the rule's source. */
export function checkTarget(input: string, wildcards: string[], site: SiteHosts): string {
  const text = input.trim();
  checkText(text, "target");
  const { origin, rest } = placeOf(text, site);
  if (!origin && /^\/[/\\]/.test(rest))
    throw invalid(text, `starts with two slashes, which a browser reads as another host.`);
  if (/\/(\.|%2e){1,2}(\/|$)/i.test(splitUrl(rest).path)) {
    throw invalid(text, `has a "." or ".." segment, which browsers resolve first. Write the path that it leads to.`);
  }
  checkWildcards(text, rest, wildcards);
  const stored = origin + joinUrl(splitUrl(rest)).replace(/(?!\p{Cs})[\p{C}\p{Z}"<>\\`]/gu, encodeURIComponent);
  checkText(stored, "target");
  return stored;
}
